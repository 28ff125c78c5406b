import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type Executed, startTestNode, useNode } from '../support/node.js';
import { allPages, long, publishShowcase, UNKNOWN_DIGEST, useShowcase } from './showcase.js';

const START = 1_700_000_000_000;
const node = useNode({ frozenClock: true, startTime: START });
const showcase = useShowcase(node);
const recipient = long('0xfeed');
let item: string;
let sent: Executed[];

/** Ticks 0 to 2 from account 1 at START; 3 from account 2 by way of `relay` a second later; 4 and 5 from 1 after another. */
beforeAll(async () => {
  const [, first, second] = node.signers;
  item = await showcase.newItem(1, first.toSuiAddress());
  sent = [await showcase.tick(0, 3, first)];
  await node.advanceClock(1000);
  sent.push(
    await node.execute(
      (tx) => tx.moveCall({ target: `${showcase.packageId}::relay::tick`, arguments: [tx.pure.u64(3)] }),
      second,
    ),
  );
  await node.advanceClock(1000);
  sent.push(await showcase.tick(4, 2, first));
  sent.push(await node.execute((tx) => showcase.call(tx, 'add', tx.object(item), tx.pure.u64(1)), first));
  sent.push(await node.execute((tx) => tx.transferObjects([item], recipient), first));
});

describe('queryEvents', () => {
  const numbers = async (query: any, order: 'ascending' | 'descending', limit: number) =>
    (await allPages((cursor) => node.client.queryEvents({ query, order, cursor, limit }))).flatMap(
      ({ parsedJson }: any) => (parsedJson.number ? [Number(parsedJson.number)] : []),
    );

  test.each([1, 2, 50])('finds the events of each filter in both orders, in pages of %i', async (limit) => {
    const inModule = (module: string) => ({ package: showcase.packageId, module });
    const between = (start: number, end: number) => ({
      TimeRange: { startTime: String(START + start), endTime: String(START + end) },
    });
    const all = [0, 1, 2, 3, 4, 5];
    const cases: [unknown, number[]][] = [
      [{ All: [] }, all],
      [{ Sender: node.accounts[1].address }, [0, 1, 2, 4, 5]],
      [{ Transaction: sent[2].digest }, [4, 5]],
      [{ MoveModule: inModule('relay') }, [3]],
      [{ MoveEventModule: inModule('showcase') }, all],
      [{ MoveEventModule: inModule('relay') }, []],
      [{ MoveEventType: showcase.type('Tick') }, all],
      [{ MoveEventType: showcase.type('Tagged') }, []],
      [between(1, 1999), [3]],
      [between(1000, 2000), [3, 4, 5]],
    ];
    for (const [query, expected] of cases) {
      expect(await numbers(query, 'ascending', limit), JSON.stringify(query)).toEqual(expected);
      expect(await numbers(query, 'descending', limit), JSON.stringify(query)).toEqual(expected.toReversed());
    }
  });

  test('gives timestamps, and keeps the cursor on an empty page so that a poller can go on', async () => {
    const query = { MoveEventType: showcase.type('Tick') };
    const { data, nextCursor } = await node.call('queryEvents', query);
    expect(data.map(({ timestampMs }: any) => timestampMs - START)).toEqual([0, 0, 0, 1000, 2000, 2000]);
    expect(nextCursor).toEqual({ txDigest: sent[2].digest, eventSeq: '1' });
    expect(await node.client.queryEvents({ query, cursor: nextCursor, order: 'ascending' })).toEqual({
      data: [],
      nextCursor,
      hasNextPage: false,
    });
  });

  test('refuses what Sui refuses', async () => {
    const sender = { Sender: recipient };
    await expect(node.call('suix_queryEvents', { Any: [sender] })).rejects.toThrow(
      "Feature is not supported: 'Any' queries are not supported by the fullnode.",
    );
    for (const query of [
      { All: [sender] },
      { And: [sender, sender] },
      { Or: [sender, sender] },
      { Package: '0x2' },
    ]) {
      await expect(node.call('suix_queryEvents', query)).rejects.toMatchObject({
        code: -32602,
        message: 'Invalid params',
      });
    }
    await expect(
      node.call('suix_queryEvents', sender, { txDigest: UNKNOWN_DIGEST, eventSeq: '0' }),
    ).rejects.toThrow('Could not find the referenced transaction');
  });
});

describe('queryTransactionBlocks', () => {
  const positions = (page: { digest: string }[]) =>
    page.map(({ digest }) => sent.findIndex((each) => each.digest === digest));

  test.each([1, 2, 50])(
    'finds the transactions of each filter in both orders, in pages of %i',
    async (limit) => {
      const { checkpoint } = await node.client.getTransactionBlock({ digest: sent[1].digest });
      const cases: [any, number[]][] = [
        [{ FromAddress: node.accounts[1].address }, [0, 2, 3, 4]],
        [{ ToAddress: recipient }, [4]],
        [{ InputObject: item }, [3, 4]],
        [{ ChangedObject: item }, [-1, 3, 4]],
        [{ MoveFunction: { package: showcase.packageId, module: 'showcase', function: 'tick' } }, [0, 2]],
        [{ Checkpoint: checkpoint }, [1]],
      ];
      for (const [filter, expected] of cases) {
        for (const order of ['ascending', 'descending'] as const) {
          const found = await allPages((cursor) =>
            node.client.queryTransactionBlocks({ filter, order, cursor, limit }),
          );
          expect(positions(found), JSON.stringify(filter)).toEqual(
            order === 'ascending' ? expected : expected.toReversed(),
          );
        }
      }
    },
  );

  test('by input counts the packages of type arguments and of dependencies', async () => {
    const own = await startTestNode();
    onTestFinished(() => own.close());
    const { packageId, published, type } = await publishShowcase(own);
    const call = await own.execute((tx) =>
      tx.moveCall({ target: '0x1::type_name::get', typeArguments: [`vector<${type('Item')}>`] }),
    );
    const using = async (id: string) =>
      (await own.client.queryTransactionBlocks({ filter: { InputObject: id } })).data.map(
        ({ digest }) => digest,
      );
    expect(await using(packageId)).toEqual([call.digest]);
    expect(await using('0x1')).toContain(published.digest);
  });

  test('without a filter has every transaction', async () => {
    const found = await allPages((cursor) => node.client.queryTransactionBlocks({ cursor, limit: 3 }));
    expect(BigInt(new Set(found.map(({ digest }) => digest)).size)).toBe(
      await node.client.getTotalTransactionBlocks(),
    );
    expect(found[0]).toEqual({ digest: sent[4].digest });
  });

  test('by package orders by module and function, and takes no cursor', async () => {
    const filter = { MoveFunction: { package: showcase.packageId } };
    // relay::tick, then add, item and tick of showcase.
    expect(
      positions((await node.client.queryTransactionBlocks({ filter, order: 'ascending' })).data),
    ).toEqual([1, 3, -1, 0, 2]);
    await expect(node.client.queryTransactionBlocks({ filter, cursor: sent[0].digest })).rejects.toThrow(
      'Cannot supply cursor without supplying module and function',
    );
    await expect(
      node.client.queryTransactionBlocks({ filter: { MoveFunction: { package: '0x2', function: 'split' } } }),
    ).rejects.toThrow('Cannot supply function without supplying module');
  });

  test.each([
    { FromAndToAddress: { from: recipient, to: recipient } },
    { FromOrToAddress: { addr: recipient } },
    { TransactionKind: 'ProgrammableTransaction' },
    { AffectedObject: recipient },
  ])('refuses %j, as a full node does', async (filter) => {
    await expect(node.client.queryTransactionBlocks({ filter })).rejects.toThrow('Feature is not supported');
  });
});
