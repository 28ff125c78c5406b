import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LiveObjects } from '../../src/ledger/live-objects.js';
import { encodeBcs } from '../../src/types/bcs-writer.js';
import { ZERO_DIGEST } from '../../src/types/digest.js';
import { GAS_COIN_TYPE } from '../../src/types/framework-types.js';
import { coinValue, type MoveObject } from '../../src/types/object.js';

const address = (number: number) => `0x${number.toString(16).padStart(64, '0')}`;

function coin(id: number, kind: 'address' | 'object', owner: number, value: number): MoveObject {
  return {
    kind: 'move',
    id: address(id),
    version: 1n,
    digest: ZERO_DIGEST,
    type: GAS_COIN_TYPE,
    hasPublicTransfer: true,
    contents: encodeBcs((writer) => writer.address(address(id)).u64(value)),
    owner: { kind, address: address(owner) },
    previousTransaction: ZERO_DIGEST,
    storageRebate: 0n,
  };
}

// Enough IDs to fill the list of changes that wait to be sorted, and few enough to meet again.
const id = fc.nat(400);
const step = fc.oneof(
  { weight: 150, arbitrary: fc.tuple(id, fc.constantFrom('address', 'object'), fc.nat(1), fc.nat(2)) },
  { weight: 30, arbitrary: id },
  { weight: 60, arbitrary: fc.constant('undo') },
  { weight: 1, arbitrary: fc.constant('scan') },
);

test('after any writes, deletions and undoing, each index lists what a plain sort gives', () => {
  fc.assert(
    fc.property(fc.array(step, { minLength: 1000, maxLength: 1500 }), (steps) => {
      const objects = new LiveObjects();
      const live = new Map<string, MoveObject | undefined>();
      const undoLog: [string, MoveObject | undefined][] = [];
      const set = (key: string, object: MoveObject | undefined) => {
        objects.replace(live.get(key), object);
        live.set(key, object);
      };
      const check = () => {
        const byId = [...live.values()].flatMap((each) => each ?? []).sort((a, b) => (a.id < b.id ? -1 : 1));
        const richestFirst = byId.toSorted((a, b) => Number(coinValue(b) - coinValue(a)));
        const heldBy = (kind: string) => (object: any) =>
          object.owner.kind === kind && object.owner.address === address(1);
        // By identity, so that a stale version of an object is noticed.
        const places = (list: Iterable<unknown>) => Array.from(list, (each: any) => byId.indexOf(each));
        expect(places(objects.ownedBy(address(1)))).toEqual(places(byId.filter(heldBy('address'))));
        expect(places(objects.childrenOf(address(1)))).toEqual(places(byId.filter(heldBy('object'))));
        expect(places(objects.ownedByType(address(1)))).toEqual(
          places(richestFirst.filter(heldBy('address'))),
        );
        expect(places(objects.heldByType(address(1)))).toEqual(places(richestFirst.filter(heldBy('object'))));
        expect(places(objects.ofType())).toEqual(places(byId));
      };
      for (const each of steps) {
        if (each === 'scan') check();
        else if (each === 'undo') {
          const last = undoLog.pop();
          if (last) set(...last);
        } else {
          const key = address(typeof each === 'number' ? each : each[0]);
          undoLog.push([key, live.get(key)]);
          set(key, typeof each === 'number' ? undefined : coin(...each));
        }
      }
      check();
    }),
    { seed: 1, numRuns: 10 },
  );
});
