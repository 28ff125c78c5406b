import { GrpcTypes } from '@mysten/sui/grpc';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { createNode } from '../../server/index.js';
import { long, useShowcase } from '../json-rpc/showcase.js';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';
import { failureOf, framesOf, mask, useGrpc } from './support.js';

const { ITEM_LIMIT, LEDGER_TIP, CHECKPOINT_BOUND, CURSOR_BOUND } = GrpcTypes.QueryEndReason;
const { DESCENDING } = GrpcTypes.Ordering;

// Checkpoints are sealed only on request, so that one can hold several transactions.
const node = useNode({ checkpointIntervalMs: 3_600_000 });
const grpc = useGrpc(node);
const showcase = useShowcase(node);

/** The checkpoints `first` to `first + 2` hold the ticks [0 1 | 2], none, and [3 4 | tag]. */
let first: bigint;
const digests: string[] = [];
beforeAll(async () => {
  first = BigInt((await node.createCheckpoint()).checkpoint) + 1n;
  digests.push((await showcase.tick(0, 2)).digest, (await showcase.tick(2, 1, node.signers[1])).digest);
  await node.createCheckpoint(2);
  digests.push((await showcase.tick(3, 2)).digest);
  const tagged = await node.execute((tx) => {
    tx.moveCall({ target: showcase.type('tag'), typeArguments: ['u8'] });
    tx.transferObjects([tx.splitCoins(tx.gas, [1])], long('0xb0b'));
  });
  digests.push(tagged.digest);
  await node.createCheckpoint();
});

const terms = (...each: object[][]) => ({ terms: each.map((literals) => ({ literals })) }) as any;
const ticks = () =>
  GrpcTypes.EventFilter.fromJson(terms([{ eventType: { eventType: showcase.type('Tick') } }]));
const listTicks = (request: object = {}) =>
  framesOf(grpc().ledgerService.listEvents({ filter: ticks(), ...mask('*'), ...request }));
const numbersOf = (frames: GrpcTypes.ListEventsResponse[]) =>
  frames.flatMap(({ event }) => (event ? Number((GrpcTypes.Event.toJson(event) as any).json.number) : []));

describe('frames', () => {
  it('ends at the tip with a frame of its own, and leaves out what is in no checkpoint', async () => {
    const frames = await listTicks({ startCheckpoint: first });
    expect(numbersOf(frames)).toEqual([0, 1, 2, 3, 4]);
    expect(frames.map(({ end }) => end?.reason)).toEqual([...Array(5).fill(undefined), LEDGER_TIP]);
    expect(frames[2].event).toMatchObject({
      checkpoint: first,
      transactionDigest: digests[1],
      transactionIndex: 1n,
      eventIndex: 0,
    });
    const covered = frames.map(({ watermark }) => watermark!.checkpoint);
    expect(covered).toEqual([undefined, undefined, undefined, first + 1n, first + 1n, first + 2n]);
  });

  it('puts the end on the last item when the limit is reached', async () => {
    const frames = await listTicks({ options: { limit: 5 } });
    expect(frames.map(({ end }) => end?.reason)).toEqual([...Array(4).fill(undefined), ITEM_LIMIT]);
  });

  it('keeps to a range of checkpoints, in either direction', async () => {
    const range = { startCheckpoint: first, endCheckpoint: first + 2n };
    const [up, down] = [
      await listTicks(range),
      await listTicks({ ...range, options: { ordering: DESCENDING } }),
    ];
    expect([numbersOf(up), numbersOf(down)]).toEqual([
      [0, 1, 2],
      [2, 1, 0],
    ]);
    expect(up.at(-1)).toMatchObject({
      end: { reason: CHECKPOINT_BOUND },
      watermark: { checkpoint: first + 1n },
    });
    expect(down.at(-1)).toMatchObject({
      end: { reason: CHECKPOINT_BOUND },
      watermark: { checkpoint: first },
    });
  });

  it('takes both cursors as bounds of an open interval, whatever the order', async () => {
    const cursors = (await listTicks()).map(({ watermark }) => watermark!.cursor);
    const options = { after: cursors[0], before: cursors[4] };
    const [up, down] = [
      await listTicks({ options }),
      await listTicks({ options: { ...options, ordering: DESCENDING } }),
    ];
    expect([numbersOf(up), numbersOf(down)]).toEqual([
      [1, 2, 3],
      [3, 2, 1],
    ]);
    expect([up.at(-1)!.end!.reason, down.at(-1)!.end!.reason]).toEqual([CURSOR_BOUND, CURSOR_BOUND]);
  });

  it('gives every item once, however the pages are cut', async () => {
    const sizes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 6, maxLength: 6 });
    const property = fc.asyncProperty(sizes, fc.boolean(), async (limits, descending) => {
      const seen: number[] = [];
      let cursor: Uint8Array | undefined;
      for (const limit of limits) {
        const options = descending
          ? { limit, before: cursor, ordering: DESCENDING }
          : { limit, after: cursor };
        const frames = await listTicks({ options });
        seen.push(...numbersOf(frames));
        cursor = frames.at(-1)!.watermark!.cursor;
      }
      expect(seen).toEqual(descending ? [4, 3, 2, 1, 0] : [0, 1, 2, 3, 4]);
    });
    await fc.assert(property, { seed: 5, numRuns: 12 });
  });
});

describe('filters', () => {
  const matching = async (filter: any) => {
    const request = { startCheckpoint: first, filter: GrpcTypes.TransactionFilter.fromJson(filter) };
    const frames = await framesOf(grpc().ledgerService.listTransactions(request));
    return frames.flatMap(({ transaction }) => (transaction ? digests.indexOf(transaction.digest!) : []));
  };
  const sender = (index: number, negated = false) => ({
    negated,
    sender: { address: node.accounts[index].address },
  });

  it('matches transactions by each predicate, and by their combinations', async () => {
    const tick = { moveCall: { function: showcase.type('tick') } };
    const coin = (await node.client.getCoins({ owner: long('0xb0b') })).data[0].coinObjectId;
    const cases: [object[][], number[]][] = [
      [[[sender(1)]], [1]],
      [[[sender(1, true)]], [0, 2, 3]],
      [[[sender(0), tick]], [0, 2]],
      [
        [[sender(1)], [{ ...tick, negated: true }]],
        [1, 3],
      ],
      [[[{ moveCall: { function: showcase.packageId } }]], [0, 1, 2, 3]],
      [[[{ affectedAddress: { address: long('0xb0b') } }]], [3]],
      [[[{ affectedObject: { objectId: coin } }]], [3]],
      [[[{ emitModule: { module: `${showcase.packageId}::relay` } }]], []],
      [[[{ emitModule: { module: `${showcase.packageId}::showcase` } }]], [0, 1, 2, 3]],
      [[[{ eventType: { eventType: showcase.type('Tagged') } }]], [3]],
      [[[{ eventType: { eventType: showcase.type('Tagged<u8>') } }]], [3]],
      [[[{ eventType: { eventType: showcase.type('Tagged<u16>') } }]], []],
      [[[{ packageWrite: {} }]], []],
    ];
    for (const [filter, expected] of cases)
      expect([filter, await matching(terms(...filter))]).toEqual([filter, expected]);
  });

  it('lists a checkpoint once if any of its transactions matches', async () => {
    const list = async (filter?: any) => {
      const request = {
        filter: filter && GrpcTypes.TransactionFilter.fromJson(filter),
        options: { ordering: DESCENDING },
      };
      const frames = await framesOf(grpc().ledgerService.listCheckpoints(request));
      return frames.flatMap(({ checkpoint }) => checkpoint?.sequenceNumber ?? []);
    };
    expect(await list(terms([{ moveCall: { function: showcase.packageId } }]))).toEqual([first + 2n, first]);
    expect(await list(terms([{ packageWrite: {} }]))).toEqual([first - 1n, 0n]);
    expect((await list()).slice(0, 3)).toEqual([first + 2n, first + 1n, first]);
  });

  it.each([
    [terms(), 'INVALID_ARGUMENT', 'at least one filter term is required'],
    [terms([{}]), 'INVALID_ARGUMENT', 'predicate variant is required'],
    [
      terms(Array(11).fill({ packageWrite: {} })),
      'INVALID_ARGUMENT',
      'filter contains 11 literals; at most 10',
    ],
    [terms([{ moveCall: { function: '0x2::coin' } }]), 'INVALID_ARGUMENT', 'all 64 hex digits'],
    [
      terms([{ emitModule: { module: `${long('0x2')}::a::b` } }]),
      'INVALID_ARGUMENT',
      'expected `package[::module]`',
    ],
  ])('refuses %j', async (filter, code, message) => {
    expect(await failureOf(matching(filter))).toEqual({ code, message: expect.stringContaining(message) });
  });

  it('refuses an inverted range, and the cursor of another list', async () => {
    expect((await failureOf(listTicks({ startCheckpoint: 2n, endCheckpoint: 1n }))).message).toBe(
      'end_checkpoint must be greater than or equal to start_checkpoint',
    );
    const [{ watermark }] = await framesOf(grpc().ledgerService.listTransactions({}));
    expect((await failureOf(listTicks({ options: { after: watermark!.cursor } }))).code).toBe(
      'INVALID_ARGUMENT',
    );
  });
});

describe('on a chain of its own', () => {
  const node = useNode();
  const grpc = useGrpc(node);

  it("finds the events of a package's authenticated stream, and their transactions", async () => {
    const feed = `module feed::feed;
      public struct Price has copy, drop {}
      public fun plain() { sui::event::emit(Price {}) }
      public fun proven() { sui::event::emit_authenticated(Price {}) }`;
    const { packageId } = await node.publishBuilt(await compileSources({ name: 'feed', sources: { feed } }));
    const call = (...names: string[]) =>
      node.execute((tx) => names.map((name) => tx.moveCall({ target: `${packageId}::feed::${name}` })));
    await call('plain');
    const { digest } = await call('plain', 'proven');
    const filter = terms([{ eventStreamHead: { streamId: packageId } }]);
    const { ledgerService } = grpc();
    expect(
      await framesOf(
        ledgerService.listEvents({ filter: GrpcTypes.EventFilter.fromJson(filter), ...mask('*') }),
      ),
    ).toMatchObject([{ event: { transactionDigest: digest, eventIndex: 1 } }, { end: {} }]);
    expect(
      await framesOf(
        ledgerService.listTransactions({ filter: GrpcTypes.TransactionFilter.fromJson(filter) }),
      ),
    ).toMatchObject([{ transaction: { digest } }, { end: {} }]);
  });

  it('ends a list with ABORTED when a revert takes away what is still to be sent', async () => {
    const local = await createNode();
    try {
      const snapshot = await local.snapshot();
      await local.createCheckpoint(8);
      // The body is read only after the revert, as by a slow client.
      const reply = await local.fetch('http://node/sui.rpc.v2.LedgerService/ListCheckpoints', {
        method: 'POST',
        headers: { 'content-type': 'application/grpc-web' },
        body: new Uint8Array(5),
      });
      await local.revert(snapshot);
      expect(await reply.text()).toContain('grpc-status:10\r\n');
    } finally {
      await local.close();
    }
  });
});
