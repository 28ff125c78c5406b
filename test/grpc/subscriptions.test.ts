import { GrpcTypes } from '@mysten/sui/grpc';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { createNode } from '../../server/index.js';
import { long, useShowcase } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';
import { failureOf, framesOf, grpcClient, mask, useGrpc } from './support.js';

const node = useNode();
const grpc = useGrpc(node);
const showcase = useShowcase(node);

let controller = new AbortController();
afterEach(() => {
  controller.abort();
  controller = new AbortController();
});

/** Resolves once the server has the subscription. */
async function open<Frame>(call: { headers: Promise<unknown>; responses: AsyncIterable<Frame> }) {
  const frames = call.responses[Symbol.asyncIterator]();
  await call.headers;
  return async (count = 1) => {
    const taken: Frame[] = [];
    while (taken.length < count) taken.push((await frames.next()).value);
    return taken;
  };
}

const checkpoints = (request = {}) =>
  open(grpc().subscriptionService.subscribeCheckpoints(request, { abort: controller.signal }));
const only = (literal: object) => ({ terms: [{ literals: [literal] }] }) as any;
const tickRequest = () => ({
  filter: GrpcTypes.EventFilter.fromJson(only({ eventType: { eventType: showcase.type('Tick') } })),
  ...mask('json'),
});
const ticks = () =>
  open(grpc().subscriptionService.subscribeEvents(tickRequest(), { abort: controller.signal }));
const numbersOf = (frames: { event?: GrpcTypes.Event }[]) =>
  frames.flatMap(({ event }) => (event ? Number((GrpcTypes.Event.toJson(event) as any).json.number) : []));

describe('SubscribeCheckpoints', () => {
  it('sends every checkpoint from the next one on, in order', async () => {
    const take = await checkpoints(mask('sequence_number', 'transactions.digest'));
    const { checkpoint } = await node.status();
    const { digest } = await node.fund(long('0xb0b'), 1);
    await node.createCheckpoint(200);
    const frames = await take(201);
    expect(frames[0].checkpoint!.transactions).toMatchObject([{ digest }]);
    expect(frames.map(({ cursor }) => Number(cursor))).toEqual(
      frames.map((_, index) => Number(checkpoint) + 1 + index),
    );
  });

  it('with a filter, says where it starts and how far it has come every 25 checkpoints', async () => {
    const start = BigInt((await node.status()).checkpoint);
    const filter = GrpcTypes.TransactionFilter.fromJson(only({ moveCall: { function: showcase.packageId } }));
    const take = await checkpoints({ filter });
    await node.createCheckpoint(30);
    await showcase.tick(0, 1);
    expect(await take(3)).toEqual([
      { cursor: start },
      { cursor: start + 25n },
      { cursor: start + 31n, checkpoint: expect.objectContaining({ sequenceNumber: start + 31n }) },
    ]);
  });
});

describe('SubscribeTransactions', () => {
  it('sends the transactions that match', async () => {
    const filter = GrpcTypes.TransactionFilter.fromJson(
      only({ sender: { address: node.accounts[1].address } }),
    );
    const take = await open(
      grpc().subscriptionService.subscribeTransactions({ filter }, { abort: controller.signal }),
    );
    await showcase.tick(0, 1);
    const { digest } = await showcase.tick(0, 1, node.signers[1]);
    expect((await take(2)).map(({ transaction }) => transaction?.digest)).toEqual([undefined, digest]);
  });

  it('refuses a bad mask before it starts', async () => {
    expect(
      await failureOf(framesOf(grpc().subscriptionService.subscribeTransactions(mask('nothing')))),
    ).toEqual({
      code: 'INVALID_ARGUMENT',
      message: 'invalid read_mask path: nothing',
    });
  });
});

describe('SubscribeEvents', () => {
  it('has cursors with which ListEvents fills a gap', async () => {
    const take = await ticks();
    await showcase.tick(10, 3);
    const [, received] = await take(2);
    const later = await ticks();
    await showcase.tick(13, 1);
    const [opening, next] = await later(2);
    const options = { after: received.watermark!.cursor, before: opening.watermark!.cursor };
    const missed = await framesOf(grpc().ledgerService.listEvents({ ...tickRequest(), options }));
    expect(numbersOf([received, ...missed, next])).toEqual([10, 11, 12, 13]);
  });

  it('goes on from the state that a revert returns to', async () => {
    const snapshot = await node.snapshot();
    const take = await ticks();
    await showcase.tick(1, 1);
    await showcase.tick(2, 1);
    expect(numbersOf(await take(3))).toEqual([1, 2]);
    await node.revert(snapshot);
    await showcase.tick(3, 1);
    expect(numbersOf(await take())).toEqual([3]);
  });
});

describe('the life of a subscription', () => {
  it('allows 1024 at once, and frees the place of one that is cancelled', async () => {
    const local = await createNode();
    const { subscriptionService } = grpcClient({ url: 'http://localhost' }, { fetch: local.fetch });
    const subscribe = async () => {
      const cancel = new AbortController();
      const call = subscriptionService.subscribeEvents({}, { abort: cancel.signal });
      await call.responses[Symbol.asyncIterator]().next();
      return cancel;
    };
    try {
      const opened = await Promise.all(Array.from({ length: 1024 }, subscribe));
      expect(await failureOf(subscribe())).toEqual({
        code: 'UNAVAILABLE',
        message: 'too many existing subscriptions',
      });
      opened[0].abort();
      await expect(subscribe()).resolves.toBeDefined();
    } finally {
      await local.close();
    }
  });
});

describe("on an idle chain, within the 30 seconds after which Sui's Rust SDK drops a silent stream,", () => {
  afterEach(() => void vi.useRealTimers());
  const idleFor = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);

  it('a filtered subscription repeats its progress, and the chain stays as it is', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const take = await ticks();
    const [opening] = await take();
    const { checkpoint } = await node.status();
    await idleFor(5000);
    expect(await take()).toEqual([opening]);
    expect((await node.status()).checkpoint).toBe(checkpoint);
  });

  it('a subscription to every checkpoint gets an empty one', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const take = await checkpoints(mask('sequence_number', 'transactions.digest'));
    const { checkpoint } = await node.status();
    await idleFor(20_000);
    expect(await take()).toMatchObject([
      { checkpoint: { sequenceNumber: BigInt(checkpoint) + 1n, transactions: [] } },
    ]);
  });
});
