import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import type { NodeOptions } from '../../server/index.js';
import { fieldsOf, pay, publishCounter, SOMEONE } from '../support/counter.js';
import { compileFixture } from '../support/move.js';
import { startTestNode, type TestNode } from '../support/node.js';

const START = Date.UTC(2030, 0, 1);

async function start(options: NodeOptions) {
  const node = await startTestNode(options);
  onTestFinished(() => node.close());
  return node;
}

async function lookWith(node: TestNode) {
  const { packageId } = await node.publishBuilt(await compileFixture('test/packages/controls'));
  return async () => {
    const { events } = await node.execute((tx) =>
      tx.moveCall({ target: `${packageId}::subjects::look`, arguments: [tx.object.clock()] }),
    );
    return events![0].parsedJson;
  };
}

afterEach(() => void vi.useRealTimers());

describe('the Clock', () => {
  test('when frozen, moves only by the controls and never back', async () => {
    const node = await start({ startTime: '2030-01-01T01:00:00+01:00', frozenClock: true });
    const look = await lookWith(node);
    expect(await look()).toEqual({ time: `${START}`, epoch: '0', epoch_start: `${START}` });

    expect(await node.call('mock_advanceClock', 1500)).toMatchObject({ timestampMs: `${START + 1500}` });
    await node.call('mock_advanceEpoch');
    await node.call('mock_setClock', `${START + 2000}`);
    expect(await look()).toEqual({ time: `${START + 2000}`, epoch: '1', epoch_start: `${START + 1500}` });

    await expect(node.setClock(START + 1999)).rejects.toThrow('cannot go back');
    await expect(node.advanceClock(-1)).rejects.toThrow();
    await expect(node.advanceClock(2n ** 63n)).rejects.toThrow('milliseconds must be');
    expect((await node.status()).timestampMs).toBe(`${START + 2000}`);
  });

  test('otherwise follows wall time plus an offset, for transactions, dry runs and reads alike', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: START });
    const node = await start({});
    const look = await lookWith(node);
    await node.advanceClock(1000);
    vi.setSystemTime(START + 50);
    expect(await look()).toMatchObject({ time: `${START + 1050}` });

    vi.setSystemTime(START + 70);
    const transactionBlock = new Transaction();
    transactionBlock.moveCall({
      target: '0x2::clock::timestamp_ms',
      arguments: [transactionBlock.object.clock()],
    });
    const { results } = await node.client.devInspectTransactionBlock({
      sender: node.accounts[0].address,
      transactionBlock,
    });
    expect(bcs.u64().parse(Uint8Array.from(results![0].returnValues![0][0]))).toBe(`${START + 1070}`);

    vi.setSystemTime(START + 250);
    expect(await fieldsOf(node, '0x6')).toMatchObject({ timestamp_ms: `${START + 1250}` });
    const { checkpoint } = await node.status();
    vi.setSystemTime(START + 449);
    await fieldsOf(node, '0x6');
    expect(await node.status()).toMatchObject({ checkpoint });

    vi.setSystemTime(START - 5000);
    expect(await look()).toMatchObject({ time: `${START + 1250}` });
  });

  test('is not written by a rejected transaction', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: START });
    const node = await start({});
    const counter = await publishCounter(node);
    const before = await node.client.getTotalTransactionBlocks();
    vi.setSystemTime(START + 10);
    const tooCheap = (tx: Transaction) => [tx.setGasBudget(1), counter.increment(tx)];
    await expect(node.attempt(tooCheap)).rejects.toThrow(/budget/i);
    expect(await node.client.getTotalTransactionBlocks()).toBe(before);
  });
});

describe('checkpoints and epochs', () => {
  test('are chained by digest, and an epoch starts its gas from nothing', async () => {
    const node = await start({ frozenClock: true });
    const first = await node.execute(pay(SOMEONE, 1));
    await node.createCheckpoint(2);
    expect(await node.advanceEpoch(2)).toMatchObject({ epoch: '2' });
    const second = await node.execute(pay(SOMEONE, 1));

    const { data } = await node.client.getCheckpoints({ descendingOrder: false });
    for (const [index, checkpoint] of data.entries()) {
      expect(checkpoint.sequenceNumber).toBe(`${index}`);
      expect(checkpoint.previousDigest ?? undefined).toBe(data[index - 1]?.digest);
      expect(Number(checkpoint.networkTotalTransactions)).toBe(
        data.slice(0, index + 1).flatMap((each) => each.transactions).length,
      );
    }
    const ends = data.filter((checkpoint) => checkpoint.endOfEpochData);
    expect(ends.map(({ epoch }) => epoch)).toEqual(['0', '1']);
    expect(ends[0].epochRollingGasCostSummary).toEqual(first.effects!.gasUsed);
    expect(data.at(-1)).toMatchObject({
      epoch: '2',
      transactions: [second.digest],
      epochRollingGasCostSummary: second.effects!.gasUsed,
    });
    expect(await node.client.getChainIdentifier()).toBe(node.chainId);
  });

  test('tick on their timers, empty checkpoints too, while reads show a transaction at once', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const node = await start({ checkpointIntervalMs: 100, epochDurationMs: 1050 });
    const startedAt = Number((await node.status()).checkpoint);
    const digests = [
      (await node.execute(pay(SOMEONE, 1))).digest,
      (await node.execute(pay(SOMEONE, 2))).digest,
    ];
    expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('3');
    expect((await node.client.getTransactionBlock({ digest: digests[0] })).checkpoint ?? null).toBeNull();

    vi.advanceTimersByTime(200);
    expect((await node.client.getCheckpoint({ id: `${startedAt + 1}` })).transactions).toEqual(digests);
    expect((await node.client.getCheckpoint({ id: `${startedAt + 2}` })).transactions).toEqual([]);
    expect((await node.status()).epoch).toBe('0');
    vi.advanceTimersByTime(1900);
    expect(await node.client.getLatestSuiSystemState()).toMatchObject({
      epoch: '2',
      epochDurationMs: '1050',
    });
  });
});

test('the same seed and a frozen clock give the same digests; another seed gives another chain', async () => {
  const history = async (seed: string) => {
    const node = await start({ seed, startTime: START, frozenClock: true });
    const counter = await publishCounter(node);
    await node.execute(counter.increment);
    await node.fund(SOMEONE, 5);
    await node.advanceClock(10);
    await node.advanceEpoch();
    await node.execute(counter.increment);
    const { data } = await node.client.getCheckpoints({ descendingOrder: false });
    return { chainId: node.chainId, accounts: node.accounts, checkpoints: data };
  };
  const [first, second, other] = [await history('a'), await history('a'), await history('b')];
  expect(second).toEqual(first);
  expect(other.chainId).not.toBe(first.chainId);
  expect(other.accounts[0].address).not.toBe(first.accounts[0].address);
});
