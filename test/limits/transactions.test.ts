import { bcs } from '@mysten/sui/bcs';
import type { Transaction } from '@mysten/sui/transactions';
import { toBase64 } from '@mysten/sui/utils';
import { expect, test } from 'vitest';
import { cappedNode, MIB } from './capped-node.js';

// Sui's limits are those of its protocol configuration. Most of those on a transaction's form are exclusive.

type Limit<Made> = [most: number, make: (size: number) => Made, refusal: string | RegExp];

const pure = (length: number) => ({ Pure: { bytes: toBase64(new Uint8Array(length)) } });
const vectorOf = (type: string, length = 0) => ({
  MakeMoveVec: { type, elements: Array(length).fill({ Input: 0 }) },
});
const publish = (modules: number, dependencies: number) => ({
  Publish: { modules: Array(modules).fill('AA=='), dependencies: Array(dependencies).fill('0x2') },
});

test("each of Sui's limits on the form of a transaction holds exactly", async () => {
  const node = await cappedNode();
  await node.call('mock_impersonate', node.me);
  const funding = Array(257).fill({
    jsonrpc: '2.0',
    id: 1,
    method: 'mock_fund',
    params: [node.me, '1000000000'],
  });
  await node.post(funding);
  const coins = [];
  for (let cursor: string; coins.length < 257; ) {
    const page = await node.client.getCoins({ owner: node.me, cursor });
    coins.push(
      ...page.data.map(({ coinObjectId, version, digest }) => ({ objectId: coinObjectId, version, digest })),
    );
    cursor = page.nextCursor;
  }
  const start = await node.call('mock_snapshot');

  const encode = ({ inputs = [pure(1)], commands = [vectorOf('u8')] as object[], gasCoins = 1 }) => {
    const gasData = { payment: coins.slice(0, gasCoins), owner: node.me, price: 1000, budget: 1_000_000_000 };
    const kind = { ProgrammableTransaction: { inputs, commands } };
    const data: any = { V1: { kind, sender: node.me, gasData, expiration: { None: true } } };
    return bcs.TransactionData.serialize(data, { maxSize: MIB }).toBytes();
  };
  const ofSize = (size: number) => {
    const inputs = (last: number) => [...Array(7).fill(pure(16_383)), pure(last)];
    // Around the data: a list of one, the intent's three bytes, and an empty list of signatures.
    return { inputs: inputs(1000 + size - 5 - encode({ inputs: inputs(1000) }).length) };
  };
  const limits: Limit<Parameters<typeof encode>[0]>[] = [
    [131_072, ofSize, 'size exceeded maximum of 131072'],
    [16_383, (size) => ({ inputs: [pure(size)] }), 'maximum pure argument size'],
    [1023, (size) => ({ commands: Array(size).fill(vectorOf('u8')) }), 'maximum commands'],
    [511, (size) => ({ commands: [vectorOf('u8', size)] }), 'maximum arguments'],
    [
      15,
      (size) => ({ commands: [vectorOf(`${'vector<'.repeat(size - 1)}u8${'>'.repeat(size - 1)}`)] }),
      'maximum type argument',
    ],
    [256, (size) => ({ gasCoins: size }), 'maximum number of gas payment objects'],
    [63, (size) => ({ commands: [publish(size, 1)] }), 'maximum modules'],
    [31, (size) => ({ commands: [publish(1, size)] }), 'maximum package dependencies'],
    [5, (size) => ({ commands: Array(size).fill(publish(1, 1)) }), 'max publish/upgrade commands'],
  ];
  for (const [most, make, refusal] of limits) {
    const errorAt = (size: number) =>
      node.errorOf('sui_executeTransactionBlock', toBase64(encode(make(size))), []);
    expect((await errorAt(most + 1))?.message).toMatch(refusal);
    expect(await errorAt(most), String(refusal)).toBeUndefined();
    await node.call('mock_revert', start);
  }
  await node.expectWell();
});

test('a transaction may name 2048 objects', async () => {
  const node = await cappedNode();
  // With a version and a digest each, so many objects pass the size of a transaction. Shared ones need less.
  const naming = (count: number) =>
    node.inspect((tx) => {
      for (let index = 0; index < count; index++)
        tx.sharedObjectRef({ objectId: `0xa${index}00`, initialSharedVersion: 1, mutable: false });
      tx.makeMoveVec({ type: 'u8', elements: [] });
    });
  await expect(naming(2049)).rejects.toThrow('maximum input + receiving objects in a transaction is 2048');
  await expect(naming(2048)).rejects.toThrow('Could not find the referenced object');
  await node.expectWell();
});

test("each of Sui's limits on objects, events and vectors holds exactly", async () => {
  const node = await cappedNode();
  const [bulk, costly] = [await node.publish('programs'), await node.publish('costly')];
  const blobs = (tx: Transaction, ...sizes: number[]) =>
    tx.transferObjects(
      sizes.map((size) => bulk.call(tx, 'bulk::blob', [size])),
      node.me,
    );
  const limits: Limit<(tx: Transaction) => unknown>[] = [
    [2048, (size) => (tx) => bulk.call(tx, 'bulk::hold_ids', [size]), 'more than 2048 IDs'],
    [1000, (size) => (tx) => bulk.call(tx, 'bulk::look_up_fields', [size]), '1000 entries'],
    [1024, (size) => (tx) => bulk.call(tx, 'bulk::tick', [size]), 'more than 1024 events'],
    // An ID and a length of three bytes come first.
    [256_000, (size) => (tx) => blobs(tx, size - 35), 'MoveObjectTooBig'],
    // An event counts with its type: an address and `bulk::Payload`, and 2 each for the struct and its vector.
    [256_000, (size) => (tx) => bulk.call(tx, 'bulk::emit_payload', [size - 47]), 'Limit is 256000 bytes'],
    [19, (size) => (tx) => blobs(tx, ...Array(size).fill(255_000)), 'WrittenObjectsTooLarge'],
    [262_144, (size) => (tx) => costly.call(tx, 'values::fill_vector', [size]), 'at most 262144 elements'],
  ];
  for (const [most, make, refusal] of limits) {
    expect(await node.inspect(make(most)), String(refusal)).toBeUndefined();
    expect(await node.inspect(make(most + 1))).toMatch(refusal);
  }
  await node.expectWell();
});

test('what gas does not bound fails as unsupported, past a limit of this node', async () => {
  const node = await cappedNode();
  const { call } = await node.publish('costly');
  const signature = await node.signers[0].sign(Buffer.from('message'));
  const key = node.signers[0].getPublicKey().toRawBytes();
  const verify = (count: number) => (tx: Transaction) =>
    call(tx, 'crypto::accept_ed25519', [count, tx.pure.vector('u8', signature), tx.pure.vector('u8', key)]);
  const outputs = (count: number) => (tx: Transaction) => {
    const bytes = call(tx, 'values::zeros', [MIB - 3]);
    for (let made = 1; made < count; made++) call(tx, 'values::touch', [bytes], 'vector<u8>');
  };
  const limits: Limit<(tx: Transaction) => unknown>[] = [
    // 5 s at a little over 2 ms each.
    [2495, verify, '5 seconds on 0x2::ed25519::ed25519_verify'],
    // A list has 10,100 structs of 56 bytes, and 848 bytes of its own. It is built once, then copied.
    [946, (size) => (tx) => call(tx, 'values::copy_nested', [size]), 'over 536870912 bytes of values'],
    [8, outputs, 'commands return over 8388608 bytes'],
  ];
  for (const [most, make, refusal] of limits) {
    expect(await node.inspect(make(most)), String(refusal)).toBeUndefined();
    expect(await node.inspect(make(most + 1))).toMatch(new RegExp(`FeatureNotYetSupported.*${refusal}`));
  }
  expect(await node.inspect((tx) => call(tx, 'values::fan15', [], 'u8'))).toBeUndefined();
  expect(await node.inspect((tx) => call(tx, 'values::fan20', [], 'u8'))).toMatch(
    'instances of generic types',
  );

  const { digest, effects } = await node.attempt(verify(2496));
  expect(effects.status.error).toBe('FeatureNotYetSupported in command 0');
  expect((await node.call('mock_traceTransaction', digest)).failure.message).toContain('5 seconds');
  await node.expectWell();
});

test('a transaction that needs more than a small heap is refused, and leaves no trace', async () => {
  const node = await cappedNode(128);
  const { call } = await node.publish('costly');
  const before = await node.call('sui_getTotalTransactionBlocks');
  for (const hoard of ['hoard_built', 'hoard_nested', 'hoard_bytes']) {
    await expect(node.attempt((tx) => call(tx, `values::${hoard}`, [100_000]))).rejects.toThrow(
      'needs more memory',
    );
  }
  expect(await node.call('sui_getTotalTransactionBlocks')).toBe(before);
  await node.expectWell();
});
