import { describe, expect, it } from 'vitest';
import { executeSystemTransaction, type SystemSession } from '../../src/execution/index.js';
import { addressToBytes, parseAddress, SYSTEM_STATE_ID } from '../../src/types/address.js';
import { ZERO_DIGEST } from '../../src/types/digest.js';
import { changeKindOf } from '../../src/types/effects.js';
import { frameworkType } from '../../src/types/framework-types.js';
import { sealObject } from '../../src/types/object-bcs.js';
import { EMPTY_STATE, overlayState } from '../../src/types/state.js';
import { sealSystemTransaction } from '../../src/types/transaction-bcs.js';

const stored = (id: string, version: bigint, storageRebate: bigint) =>
  sealObject({
    kind: 'move',
    id,
    version,
    type: frameworkType('example', 'Thing'),
    hasPublicTransfer: false,
    contents: addressToBytes(id),
    owner: { kind: 'shared', initialSharedVersion: 1n },
    previousTransaction: ZERO_DIGEST,
    storageRebate,
  });

const systemState = stored(SYSTEM_STATE_ID, 9n, 100n);
const thing = stored(parseAddress('0xabc')!, 4n, 30n);

const run = (body: (session: SystemSession) => void) =>
  executeSystemTransaction(
    overlayState(EMPTY_STATE, [systemState, thing]),
    { epoch: 0, startTimestampMs: 0, referenceGasPrice: 1000n, chain: ZERO_DIGEST },
    sealSystemTransaction({ kind: 'ProgrammableSystemTransaction', inputs: [], commands: [] }),
    body,
  );

const rebatesAfter = (body: (session: SystemSession) => void) =>
  Object.fromEntries([...run(body).written.values()].map(({ id, storageRebate }) => [id, storageRebate]));

describe('a system transaction', () => {
  it('parks released rebates on the system state object when it writes that', () => {
    const rebates = rebatesAfter((session) => {
      session.write(systemState);
      session.write(thing);
    });
    expect(rebates).toEqual({ [SYSTEM_STATE_ID]: 130n, [thing.id]: 0n });
  });

  it('loses no rebate when it rewrites or deletes another object alone', () => {
    expect(rebatesAfter((session) => session.write(thing))).toEqual({ [thing.id]: 30n });
    expect(rebatesAfter((session) => session.delete(thing.id))).toEqual({ [SYSTEM_STATE_ID]: 130n });
  });

  it('sees its own steps, and reports only their sum', () => {
    const { effects, written } = run((session) => {
      const [kept, dropped] = [session.freshId(), session.freshId()];
      for (const id of [kept, dropped]) {
        session.write({ ...stored(id, 0n, 0n), owner: { kind: 'shared', initialSharedVersion: 0n } });
      }
      expect(session.state.getObject(dropped)?.id).toBe(dropped);
      session.delete(dropped);
      expect(session.read(dropped)).toBeUndefined();
      session.write(thing);
    });
    expect(effects.changedObjects.map(changeKindOf)).toEqual(['mutated', 'created']);
    expect(written.get(effects.changedObjects[1].id)).toMatchObject({
      version: 5n,
      owner: { kind: 'shared', initialSharedVersion: 5n },
    });
  });
});
