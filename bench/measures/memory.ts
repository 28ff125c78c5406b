import { setTimeout as sleep } from 'node:timers/promises';
import { comparisonRow, type Row, singleRow } from '../support/report.js';
import { interleave } from '../support/rounds.js';
import { type Server, startAnvil, startBare, startNode, startProbedNode } from '../support/servers.js';
import { anvilRound, suiRound } from './transfers.js';

/** Long enough for the warm-up to end. */
const IDLE_MS = 2000;
const TRANSFERS = 500;
const TICKS = 5000;

async function idleMegabytes(
  starting: Promise<Server>,
  work: (server: Server) => Promise<unknown>,
): Promise<number> {
  const server = await starting;
  await work(server);
  await sleep(IDLE_MS);
  const bytes = server.residentBytes;
  await server.stop();
  return bytes / 1e6;
}

export async function idle(): Promise<Row[]> {
  const plan = { warmUp: 0, rounds: 3 };
  const askChain = (server: Server): Promise<unknown> => server.call('sui_getChainIdentifier');
  const fresh = await interleave(plan, {
    ours: () => idleMegabytes(startNode(), askChain),
    bare: () => idleMegabytes(startBare(null), askChain),
  });
  const used = await interleave(plan, {
    ours: () => idleMegabytes(startNode(), async (node) => (await suiRound(node, TRANSFERS))()),
    anvil: () => idleMegabytes(startAnvil(), async (anvil) => (await anvilRound(anvil, TRANSFERS))()),
  });
  const afterStart = { measure: 'Idle memory after starting', unit: 'MB', ours: fresh.ours };
  const afterUse = { measure: `Idle memory after ${TRANSFERS} transfers`, unit: 'MB', ours: used.ours };
  const target = { atMost: 1.5 };
  return [
    comparisonRow({ ...afterStart, yardstick: 'bare `node:http`', theirs: fresh.bare }),
    comparisonRow({ ...afterUse, yardstick: 'Anvil', theirs: used.anvil, target }),
  ];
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
