import assert from 'node:assert/strict';
import type { CoverageReport } from '../../server/index.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, millisecondsEach, range } from '../support/rounds.js';
import { loadLibrary, type Server, startNode } from '../support/servers.js';
import { Wallet, WORKLOAD_DIR, workloadCall } from '../support/wallet.js';

const PER_ROUND = 100;
const TURNS = 1000;
const PLAN = { warmUp: 5, rounds: 9 };

/** A round gives calls a second. */
async function callRound(node: Server): Promise<() => Promise<number>> {
  const wallet = await Wallet.open(node);
  const packageId = await wallet.publishWorkload(await (await loadLibrary()).buildPackage(WORKLOAD_DIR));
  return async () => {
    const signed = range(PER_ROUND).map(() => wallet.sign(workloadCall(packageId, 'spin', TURNS)));
    return 1000 / (await millisecondsEach(signed, (call) => wallet.send(call)));
  };
}

export async function coverage(): Promise<Row[]> {
  // Each builds the package itself, so that it has the source whatever its cache folder is.
  const plain = await startNode('--publish', WORKLOAD_DIR);
  const counting = await startNode('--publish', WORKLOAD_DIR, '--coverage');
  const { ours, theirs } = await interleave(PLAN, {
    ours: await callRound(plain),
    theirs: await callRound(counting),
  });
  const { lcov } = await counting.call<CoverageReport>('mock_coverage');
  assert(lcov.includes(`FNDA:${PER_ROUND * (PLAN.warmUp + PLAN.rounds)},workload::spin\n`));
  const measure = 'Signed Move calls a second with coverage off';
  return [comparisonRow({ measure, ours, yardstick: 'with `--coverage`', theirs, target: { atLeast: 1 } })];
}
