// What a network records and this node never writes. The bytes are made by the SDK, or from Sui's Rust types.
import { bcs } from '@mysten/sui/bcs';
import { fromBase58, normalizeSuiAddress as long, toBase58 } from '@mysten/sui/utils';
import { expect, test } from 'vitest';
import { renderEffects } from '../../server/json-rpc/render/effects.js';
import { renderTransactionData } from '../../server/json-rpc/render/transaction.js';
import { decodeRecordedEffects } from '../../src/fork/upstream/recorded-effects.js';
import { decodeBcs } from '../../src/types/bcs-reader.js';
import {
  decodeCheckpointContents,
  decodeCheckpointSummary,
  encodeCheckpointSummary,
} from '../../src/types/checkpoint-bcs.js';
import { decodeEffects, encodeEffects } from '../../src/types/effects-bcs.js';
import { encodeObject, readObject } from '../../src/types/object-bcs.js';
import { EMPTY_STATE } from '../../src/types/state.js';
import { decodeTransactionData, encodeTransactionData } from '../../src/types/transaction-bcs.js';

const digest = (fill: number) => toBase58(new Uint8Array(32).fill(fill));
const u64 = (value: number | bigint) => [...bcs.u64().serialize(value).toBytes()];
const digestBytes = (fill: number) => [32, ...fromBase58(digest(fill))];
const idBytes = (id: string) => [...bcs.Address.serialize(long(id)).toBytes()];
const hex = (bytes: Uint8Array | number[]) => Buffer.from(bytes).toString('hex');
const json = (value: unknown) => JSON.parse(JSON.stringify(value));
const GAS = { computationCost: '1', storageCost: '2', storageRebate: '3', nonRefundableStorageFee: '4' };
const OWNER = { AddressOwner: long('0xa') };

test("a package's modules are written in the order of BCS, which puts shorter names first", () => {
  const moduleMap = new Map(
    ['calculator', 'pool', 'logic', 'math'].map((name, index) => [name, Uint8Array.of(index)]),
  );
  const bytes = bcs.Object.serialize({
    data: {
      Package: { id: long('0x7'), version: 1, moduleMap, typeOriginTable: [], linkageTable: new Map() },
    },
    owner: { Immutable: true },
    previousTransaction: digest(1),
    storageRebate: 5,
  }).toBytes();
  const object = decodeBcs(bytes, readObject);
  expect(object.kind === 'package' && [...object.modules.keys()]).toEqual([
    'calculator',
    'logic',
    'math',
    'pool',
  ]);
  expect(hex(encodeObject(object))).toBe(hex(bytes));
});

test('effects of the first format are shown as they were recorded', () => {
  const ref = (id: string, version: number, fill: number) => ({
    objectId: long(id),
    version: String(version),
    digest: digest(fill),
  });
  const owned = (...of: Parameters<typeof ref>): [ReturnType<typeof ref>, typeof OWNER] => [
    ref(...of),
    OWNER,
  ];
  const bytes = bcs.TransactionEffects.serialize({
    V1: {
      status: { Success: true },
      executedEpoch: 9,
      gasUsed: GAS,
      modifiedAtVersions: [
        [long('0x11'), 6],
        [long('0x14'), 3],
        [long('0x15'), 2],
      ],
      sharedObjects: [ref('0x6', 4, 6)],
      transactionDigest: digest(7),
      created: [[ref('0x12', 1, 2), { Immutable: true }]],
      mutated: [owned('0x11', 7, 1)],
      unwrapped: [owned('0x13', 7, 3)],
      deleted: [ref('0x14', 7, 99)],
      unwrappedThenDeleted: [],
      wrapped: [ref('0x15', 7, 88)],
      gasObject: owned('0x11', 7, 1),
      eventsDigest: null,
      dependencies: [digest(8)],
    },
  }).toBytes();
  const effects = decodeRecordedEffects(bytes);
  const shown = (id: string, version: number, fill: number) => ({ ...ref(id, version, fill), version });
  expect(encodeEffects(effects)).toBe(bytes);
  expect(json(renderEffects(effects))).toMatchObject({
    executedEpoch: '9',
    sharedObjects: [shown('0x6', 4, 6)],
    created: [{ owner: 'Immutable', reference: shown('0x12', 1, 2) }],
    mutated: [{ owner: OWNER, reference: shown('0x11', 7, 1) }],
    unwrapped: [{ owner: OWNER, reference: shown('0x13', 7, 3) }],
    deleted: [shown('0x14', 7, 99)],
    wrapped: [shown('0x15', 7, 88)],
    gasObject: { owner: OWNER, reference: shown('0x11', 7, 1) },
  });
});

test('the effects of a cancelled transaction keep their bytes', () => {
  const bytes = bcs.TransactionEffects.serialize({
    V2: {
      status: {
        Failure: {
          error: { ExecutionCancelledDueToSharedObjectCongestion: { congested_objects: [long('0x9')] } },
          command: null,
        },
      },
      executedEpoch: 1,
      gasUsed: GAS,
      transactionDigest: digest(7),
      gasObjectIndex: null,
      eventsDigest: null,
      dependencies: [],
      lamportVersion: 5,
      changedObjects: [],
      unchangedConsensusObjects: [[long('0x9'), { Cancelled: 2n ** 63n + 1n }]],
      auxDataDigest: null,
    },
  }).toBytes();
  expect(hex(encodeEffects(decodeEffects(bytes)))).toBe(hex(bytes));
});

const CHANGE = [1, 2, 3, 4, 5, 6, 7].flatMap(u64).concat(0);
const CHANGE_SHOWN = {
  epoch: '1',
  storage_charge: '3',
  computation_charge: '4',
  storage_rebate: '5',
  epoch_start_timestamp_ms: '7',
};
const TIMES = { epoch: '1', round: '2', commit_timestamp_ms: '3' };
const OBSERVATIONS = [0, 1, 2, 1, 1, 9, ...u64(1), 5, 0, 0, 0];

test.each([
  [[1, ...CHANGE], { kind: 'ChangeEpoch', ...CHANGE_SHOWN }],
  [[3, ...[1, 2, 3].flatMap(u64)], { kind: 'ConsensusCommitPrologue', ...TIMES }],
  [
    [7, ...[1, 2, 3].flatMap(u64), ...digestBytes(4)],
    { kind: 'ConsensusCommitPrologueV2', ...TIMES, consensus_commit_digest: digest(4) },
  ],
  [
    [
      8,
      ...u64(1),
      ...u64(2),
      1,
      ...u64(8),
      ...u64(3),
      ...digestBytes(4),
      0,
      1,
      ...digestBytes(5),
      1,
      ...idBytes('0x9'),
      ...u64(6),
    ],
    {
      kind: 'ConsensusCommitPrologueV3',
      ...TIMES,
      sub_dag_index: '8',
      consensus_commit_digest: digest(4),
      consensus_determined_version_assignments: { CancelledTransactions: [[digest(5), [[long('0x9'), 6]]]] },
    },
  ],
  [
    [5, 6, 2, ...u64(8), ...u64(9), 4, 6, ...u64(3), 7, ...OBSERVATIONS, 12, ...u64(5), 0, ...CHANGE],
    {
      kind: 'EndOfEpochTransaction',
      transactions: [
        { AuthenticatorStateExpire: { min_epoch: '8' } },
        'CoinDenyListStateCreate',
        { BridgeCommitteeUpdate: 3 },
        'StoreExecutionTimeObservations',
        'WriteAccumulatorStorageCost',
        { ChangeEpoch: CHANGE_SHOWN },
      ],
    },
  ],
])('system transaction %# is read, shown and written back', (kind, shown) => {
  const bytes = Uint8Array.of(0, ...kind, ...idBytes('0x0'), 0, ...idBytes('0x0'), ...u64(1), ...u64(0), 0);
  const data = decodeTransactionData(bytes);
  expect(json(renderTransactionData(EMPTY_STATE, data)).transaction).toEqual(shown);
  expect(hex(encodeTransactionData(data))).toBe(hex(bytes));
});

test('a checkpoint keeps its commitments, and its contents are read in the first format too', () => {
  const head = [...[1, 2, 3].flatMap(u64), ...digestBytes(1), 0, ...[4, 5, 6, 7, 8].flatMap(u64)];
  const endOfEpoch = [1, 0, ...u64(70), 1, 0, ...digestBytes(3)];
  const bytes = Uint8Array.of(...head, 1, 1, ...digestBytes(2), ...endOfEpoch, 10, 0, 1, ...u64(9));
  const summary = decodeCheckpointSummary(bytes);
  expect(summary.recorded).toMatchObject({
    commitments: [{ kind: 'CheckpointArtifactsDigest', digest: digest(2) }],
    epochCommitments: [{ kind: 'ECMHLiveObjectSetDigest', digest: digest(3) }],
  });
  expect(hex(encodeCheckpointSummary(summary))).toBe(hex(bytes));
  expect(decodeCheckpointContents(Uint8Array.of(0, 1, ...digestBytes(4), ...digestBytes(5), 1, 0))).toEqual({
    version: 1,
    entries: [{ digest: digest(4), effectsDigest: digest(5), signatures: [] }],
  });
});
