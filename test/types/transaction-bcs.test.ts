import { bcs } from '@mysten/sui/bcs';
import { Inputs, Transaction, TransactionDataBuilder } from '@mysten/sui/transactions';
import { expect, test } from 'vitest';
import { parseAddress } from '../../src/types/address.js';
import { ZERO_DIGEST } from '../../src/types/digest.js';
import { type Effects, NO_GAS } from '../../src/types/effects.js';
import { decodeEffects, encodeEffects } from '../../src/types/effects-bcs.js';
import type { ExecutionError } from '../../src/types/execution-error.js';
import { decodeTransaction, encodeTransactionData } from '../../src/types/transaction-bcs.js';

const id = parseAddress('0xabc')!;
const ref = { objectId: id, version: '7', digest: ZERO_DIGEST };

test("every command and input decodes, encodes back to the same bytes, and has the SDK's digest", async () => {
  const tx = new Transaction();
  tx.setSender('0xa');
  tx.setGasPayment([{ ...ref, objectId: '0x99' }]);
  tx.setGasPrice(1000);
  tx.setGasBudget(2n ** 63n);
  tx.setExpiration({
    ValidDuring: {
      minEpoch: 1,
      maxEpoch: 2,
      minTimestamp: null,
      maxTimestamp: null,
      chain: ZERO_DIGEST,
      nonce: 9,
    },
  });
  const [coin] = tx.splitCoins(tx.gas, [1, 2]);
  tx.mergeCoins(tx.object(Inputs.ObjectRef(ref)), [coin]);
  const shared = tx.sharedObjectRef({ objectId: '0x6', initialSharedVersion: 1, mutable: false });
  const receiving = tx.receivingRef({ ...ref, objectId: '0x77' });
  const ticket = tx.moveCall({
    target: '0x2::m::f',
    typeArguments: ['vector<0x2::sui::SUI>'],
    arguments: [shared, receiving, tx.withdrawal({ amount: 5 })],
  });
  tx.makeMoveVec({ type: 'u8', elements: [] });
  tx.upgrade({ modules: [[1, 2]], dependencies: ['0x1'], package: id, ticket });
  tx.transferObjects([tx.publish({ modules: [[3]], dependencies: ['0x2'] })], '0xb');
  const bytes = await tx.build();

  const { data, digest } = decodeTransaction(bytes);
  expect(digest).toBe(TransactionDataBuilder.getDigestFromBytes(bytes));
  expect([...encodeTransactionData(data)]).toEqual([...bytes]);
  expect(data).toMatchObject({
    gas: { budget: 2n ** 63n },
    expiration: { kind: 'ValidDuring', maxEpoch: 2n, nonce: 9 },
  });
});

const location = { package: id, module: 'm', function: 1, instruction: 2, functionName: 'f' };

test.each<[ExecutionError, object]>([
  [
    { kind: 'MoveAbort', location, code: 3n },
    { MoveAbort: [{ module: { address: id, name: 'm' }, functionName: 'f' }, '3'] },
  ],
  [{ kind: 'MovePrimitiveRuntimeError', location: undefined }, { $kind: 'MovePrimitiveRuntimeError' }],
  [
    { kind: 'CommandArgumentError', argIdx: 4, error: { kind: 'InvalidTxContext' } },
    { CommandArgumentError: { argIdx: 4, kind: { InvalidTxContext: true } } },
  ],
  [{ kind: 'CoinTypeGlobalPause', coinType: 'c' }, { CoinTypeGlobalPause: { coinType: 'c' } }],
  [
    { kind: 'PackageUpgradeError', error: { kind: 'UnknownUpgradePolicy', policy: 9 } },
    { PackageUpgradeError: { upgradeError: { UnknownUpgradePolicy: { policy: 9 } } } },
  ],
  [
    { kind: 'MoveRawValueTooBig', size: 2, maxSize: 1 },
    { MoveRawValueTooBig: { valueSize: '2', maxScaledSize: '1' } },
  ],
  [{ kind: 'InsufficientFundsForWithdraw' }, { InsufficientBalanceForWithdraw: true }],
])('the SDK reads failure %#, and so do we', (error, expected) => {
  const effects: Effects = {
    failure: { error, command: 2 },
    epoch: 1,
    gasUsed: NO_GAS,
    transactionDigest: ZERO_DIGEST,
    gasObjectIndex: undefined,
    eventsDigest: undefined,
    dependencies: [],
    lamportVersion: 1n,
    changedObjects: [],
    unchangedConsensusObjects: [{ kind: 'PerEpochConfig', id }],
  };
  const bytes = encodeEffects(effects);
  expect(bcs.TransactionEffects.parse(Uint8Array.from(bytes)).V2?.status.Failure).toMatchObject({
    error: expected,
    command: '2',
  });
  expect(decodeEffects(bytes)).toEqual(effects);
});
