import { bcs } from '@mysten/sui/bcs';
import { deriveDynamicFieldID, toBase58 } from '@mysten/sui/utils';
import { blake2b } from '@noble/hashes/blake2.js';
import { beforeAll, expect, test } from 'vitest';
import { decodeEffects, encodeEffects } from '../../src/types/effects-bcs.js';
import { commitmentRoot } from '../../src/types/event-stream.js';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';

const HEAD = '0x2::accumulator_settlement::EventStreamHead';

const node = useNode();
let packageId: string;

beforeAll(async () => {
  const feed = `module feed::feed;
    public struct Price has copy, drop { value: u8 }
    public fun plain(value: u8) { sui::event::emit(Price { value }) }
    public fun proven(value: u8) { sui::event::emit_authenticated(Price { value }) }
    public fun fail(_: u8) { abort 1 }`;
  ({ packageId } = await node.publishBuilt(await compileSources({ name: 'feed', sources: { feed } })));
});

const hash = (...parts: ArrayLike<number>[]) =>
  blake2b(Uint8Array.from(parts.flatMap((part) => Array.from(part))), { dkLen: 32 });
const u64 = (value: number | string) => bcs.u64().serialize(value).toBytes();
const asU256 = (bytes: Uint8Array) => bcs.u256().parse(bytes);
const headId = () =>
  deriveDynamicFieldID('0xacc', `0x2::accumulator::Key<${HEAD}>`, bcs.Address.serialize(packageId).toBytes());

const call = (...names: string[]) =>
  node.attempt((tx) => {
    for (const [value, name] of names.entries())
      tx.moveCall({ target: `${packageId}::feed::${name}`, arguments: [tx.pure.u8(value)] });
  });

function priceDigest(value: number) {
  const type = { address: packageId, module: 'feed', name: 'Price', typeParams: [] };
  const Event = bcs.tuple([bcs.Address, bcs.string(), bcs.Address, bcs.StructTag, bcs.byteVector()]);
  return hash(Event.serialize([packageId, 'feed', node.accounts[0].address, type, [value]]).toBytes());
}

async function leafOf(digest: string, index: number) {
  const { checkpoint } = await node.client.getTransactionBlock({ digest });
  const { transactions } = await node.client.getCheckpoint({ id: checkpoint! });
  const position = [u64(checkpoint!), u64(transactions.indexOf(digest)), u64(index)];
  return { checkpoint, leaf: hash([0], ...position, [32], priceDigest(index)) };
}

async function readHead() {
  const { data } = await node.client.getObject({ id: headId(), options: { showContent: true } });
  return (data?.content as any)?.fields.value.fields;
}

test('the root of a batch is the one that the Rust SDK pins', () => {
  const places = [
    [0, 0, 0x11],
    [0, 1, 0x22],
    [1, 0, 0x33],
  ];
  const root = commitmentRoot(
    places.map(([transaction, index, byte]) => ({
      checkpoint: 1,
      transaction,
      index,
      digest: toBase58(new Uint8Array(32).fill(byte)),
    })),
  );
  expect(Buffer.from(root).toString('hex')).toBe(
    'feb757f7480e5a74ddc3f457faece2a1636ac7f6558ab46e7032674da068ef3d',
  );
});

test('ordinary events and failed transactions start no stream', async () => {
  expect((await call('plain')).effects).not.toHaveProperty('accumulatorEvents');
  expect((await call('proven', 'fail')).effects).not.toHaveProperty('accumulatorEvents');
  expect(await readHead()).toBeUndefined();
});

test("authenticated events are in the effects, and the package's stream head commits to them", async () => {
  const first = await call('proven', 'plain', 'proven');
  const listed = [0, 2].map((index) => [index, toBase58(priceDigest(index))] as const);
  expect(first.events).toHaveLength(3);
  expect(first.balanceChanges).toHaveLength(1);
  expect(first.effects!.accumulatorEvents).toEqual([
    {
      accumulatorObj: headId(),
      address: packageId,
      ty: HEAD,
      operation: 'merge',
      value: { eventDigest: listed },
    },
  ]);

  const { rawEffects } = await node.client.getTransactionBlock({
    digest: first.digest,
    options: { showRawEffects: true },
  });
  const bytes = Uint8Array.from(rawEffects!);
  const [, change] = bcs.TransactionEffects.parse(bytes).V2!.changedObjects.find(([id]) => id === headId())!;
  expect(change.outputState.AccumulatorWriteV1!.value.EventDigest).toEqual(
    listed.map(([index, digest]) => [String(index), digest]),
  );
  expect([...encodeEffects(decodeEffects(bytes))]).toEqual(rawEffects);

  const [left, right] = [await leafOf(first.digest, 0), await leafOf(first.digest, 2)];
  const root = hash([1], left.leaf, right.leaf);
  expect(await readHead()).toEqual({ mmr: [asU256(root)], checkpoint_seq: left.checkpoint, num_events: '2' });

  const next = await leafOf((await call('proven')).digest, 0);
  expect(await readHead()).toEqual({
    mmr: ['0', asU256(hash(root, next.leaf))],
    checkpoint_seq: next.checkpoint,
    num_events: '3',
  });
});
