import { setTimeout as sleep } from 'node:timers/promises';
import { comparisonRow, type Row, singleRow } from '../support/report.js';
import { interleave } from '../support/rounds.js';
import { type Server, startAnvil, startNode, startProbedNode } from '../support/servers.js';

const IDLE_MS = 1000;
const TICKS = 5000;

async function idleMegabytes(starting: Promise<Server>, method: string): Promise<number> {
  const server = await starting;
  await server.call(method);
  await sleep(IDLE_MS);
  const bytes = server.residentBytes;
  await server.stop();
  return bytes / 1e6;
}

export async function idle(): Promise<Row[]> {
  const { ours, theirs } = await interleave(
    { warmUp: 0, rounds: 3 },
    {
      ours: () => idleMegabytes(startNode(), 'sui_getChainIdentifier'),
      theirs: () => idleMegabytes(startAnvil(), 'eth_chainId'),
    },
  );
  const measure = 'Idle resident memory';
  return [comparisonRow({ measure, unit: 'MB', ours, yardstick: 'Anvil', theirs, target: { atMost: 1.5 } })];
}

/** Ticks as fast as a timer can, since what a tick keeps does not depend on the interval. */
export async function ticking(): Promise<Row[]> {
  const node = await startProbedNode('--checkpoint-interval-ms', '1');
  const sampleAt = async (wanted: number): Promise<{ checkpoint: number; bytes: number }> => {
    for (;;) {
      const checkpoint = Number(await node.call('sui_getLatestCheckpointSequenceNumber'));
      if (checkpoint >= wanted) return { checkpoint, bytes: await node.retainedBytes() };
      await sleep(200);
    }
  };
  const first = await sampleAt(TICKS);
  const last = await sampleAt(first.checkpoint + TICKS);
  const bytesPerTick = (last.bytes - first.bytes) / (last.checkpoint - first.checkpoint);
  return [singleRow('Memory kept for each tick of an idle node', bytesPerTick, 'bytes')];
}
