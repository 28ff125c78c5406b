import { serialize } from '@mysten/move-bytecode-template';
import { Transaction } from '@mysten/sui/transactions';
import { toBase64 } from '@mysten/sui/utils';
import { expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { sketchModule, vector } from '../verifier/assembler.js';
import { cappedNode, OVER_CAPACITY, request } from './capped-node.js';

// Small requests that ask for huge replies, or that leave something behind each time.

const TOO_LARGE = { code: OVER_CAPACITY, message: expect.stringContaining('more than 33554432 bytes') };

test('a reply may hold 32 MiB of events, and larger ones can be read by the page', async () => {
  const node = await cappedNode(512);
  const { call } = await node.publish('costly');
  const emit = async (count: number, options = {}) => {
    const transaction = new Transaction();
    call(transaction, 'values::emit_words', [count]);
    transaction.setGasBudget(5_000_000_000);
    return node.client.signAndExecuteTransaction({ transaction, signer: node.signers[0], options });
  };
  // 134 events of 249,600 bytes are just within the limit.
  const digests = [(await emit(67)).digest, (await emit(67)).digest, (await emit(1)).digest];
  const read = (count: number) =>
    node.post(request('sui_multiGetTransactionBlocks', digests.slice(0, count), { showEvents: true }));
  expect((await read(2)).result.flatMap(({ events }) => events)).toHaveLength(134);
  expect((await read(3)).error).toEqual(TOO_LARGE);

  const refusal = await emit(135, { showEvents: true }).catch(({ message }) => message);
  const [, digest] = /^Transaction (\w+) was executed\. The reply would hold more/.exec(refusal);
  expect((await node.call('suix_queryEvents', { Transaction: digest }, null, 2)).data).toHaveLength(2);
  await node.expectWell();
});

test('a batch of large reads stops at 64 MiB, or where a small heap ends', async () => {
  const heavy = request('sui_multiGetObjects', Array(50).fill('0x2'), { showBcs: true });
  for (const [heapMiB, code] of [
    [512, -32011],
    [96, OVER_CAPACITY],
  ]) {
    const node = await cappedNode(heapMiB);
    const replies = await node.post(Array(1000).fill(heavy));
    expect(replies[0].result).toHaveLength(50);
    expect(replies.at(-1).error.code).toBe(code);
    await node.expectWell();
  }
});

test('a small package whose signatures unfold to tens of megabytes is refused as JSON, and served as BCS', async () => {
  const node = await cappedNode();
  const deep = Array.from({ length: 100 }).reduce((inner) => vector(inner), 'U8');
  // Each is just within Sui's limits on the types of a function and of a module.
  const sketch = sketchModule(...Array(49).fill({ parameters: Array(99).fill(deep), code: ['Ret'] }));
  const original = Buffer.from(serialize(sketch as any));
  const modules = [...'nopqrstuv'].map((name) =>
    toBase64(original.with(original.indexOf('\x01m') + 1, name.charCodeAt(0))),
  );
  const { packageId } = await node.publishBuilt({ modules, dependencies: ['0x1', '0x2'] });
  expect((await node.errorOf('sui_getNormalizedMoveModulesByPackage', packageId)).code).toBe(OVER_CAPACITY);
  expect((await node.errorOf('sui_getObject', packageId, { showContent: true })).code).toBe(OVER_CAPACITY);
  expect(await node.errorOf('sui_getObject', packageId, { showBcs: true })).toBeUndefined();
  await node.expectWell();
});

test('a trace leaves out what passes its limits, and says so', async () => {
  const node = await cappedNode();
  const { call } = await node.publish('costly');
  const traced = async (count: number, type: string) => {
    const { digest } = await node.execute((tx) => call(tx, 'values::call_often', [count], type));
    const { calls, truncated } = await node.call('mock_traceTransaction', digest);
    return [calls[0].calls.length, truncated];
  };
  expect(await traced(19_999, 'u8')).toEqual([19_999, false]);
  expect(await traced(20_000, 'u8')).toEqual([19_999, true]);
  // Each call has a type of 17 nodes, after the 15 of the first.
  const deep = `${'vector<'.repeat(14)}u8${'>'.repeat(14)}`;
  expect(await traced(19_999, deep)).toEqual([Math.floor((200_000 - 15) / 17), true]);
  await node.expectWell();
});

test('simulated publications leave nothing behind', async () => {
  const node = await cappedNode(64);
  const { modules, dependencies } = await compileFixture('test/packages/showcase');
  const inspect = async (build: (tx: Transaction) => unknown) => {
    const tx = new Transaction();
    build(tx);
    return toBase64(await tx.build({ onlyTransactionKind: true }));
  };
  const publication = await inspect((tx) =>
    tx.transferObjects([tx.publish({ modules, dependencies })], node.me),
  );
  for (let round = 0; round < 6; round++) {
    // Each price gives another digest, and so another package.
    const batch = Array.from({ length: 100 }, (_, index) =>
      request('sui_devInspectTransactionBlock', node.me, publication, String(1000 + 100 * round + index)),
    );
    expect(new Set((await node.post(batch)).map(({ result }) => result?.effects.status.status))).toEqual(
      new Set(['success']),
    );
  }
  await node.expectWell();
});

test('types that requests name are forgotten again', async () => {
  const node = await cappedNode(128);
  const typeNumbered = (number: number) =>
    [...number.toString(2).padStart(100, '0')]
      .reverse()
      .reduce((inner, bit) => `${bit === '1' ? 'vector' : '0x2::coin::Coin'}<${inner}>`, 'u8');
  for (let round = 0; round < 8; round++) {
    const batch = Array.from({ length: 500 }, (_, index) =>
      request('mock_setObject', {
        type: `0x2::coin::Coin<${typeNumbered(500 * round + index)}>`,
        owner: node.me,
        fields: {},
      }),
    );
    expect((await node.post(batch)).at(-1).error.message).toBe('fields.balance is missing');
  }
  await node.expectWell();
});

test('a chain that fills the memory stops growing, stays readable, and can be reset', async () => {
  const node = await cappedNode(64);
  let refusal: any;
  for (let round = 0; round < 200 && !refusal; round++)
    refusal = await node.errorOf('mock_createCheckpoint', 2000);
  expect(refusal).toEqual({ code: OVER_CAPACITY, message: expect.stringContaining('Reset it') });
  expect(Number(await node.call('sui_getLatestCheckpointSequenceNumber'))).toBeGreaterThan(10_000);
  await node.call('mock_reset');
  await node.expectWell();
});

test('snapshots are limited by memory alone', async () => {
  const node = await cappedNode(40);
  const first = await node.call('mock_snapshot');
  let last: any = {};
  for (let round = 0; round < 500 && !last.error; round++) {
    const replies = await node.post(Array(1000).fill(request('mock_snapshot')));
    last = replies.at(-1);
  }
  expect(last.error.code).toBe(OVER_CAPACITY);
  expect(await node.errorOf('mock_revert', first)).toBeUndefined();
});
