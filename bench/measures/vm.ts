import assert from 'node:assert/strict';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { encodeBcs } from '../../src/types/bcs-writer.js';
import { toBase64 } from '../../src/types/bytes.js';
import { writeTransactionKind } from '../../src/types/transaction-bcs.js';
import { runOnSuiVm } from '../../test/oracle/sui-vm.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, median, millisecondsOf, range } from '../support/rounds.js';
import { loadLibrary, startNode } from '../support/servers.js';
import { RECIPIENT, Wallet, WORKLOAD_DIR, workloadCall } from '../support/wallet.js';

/** Well within the gas that one transaction may use. */
const TURNS = 200_000;
/** The first run of a round warms up. */
const RUNS_PER_ROUND = 4;
/** Ours are short, so this many take less time than the one run that warms up Sui's VM. */
const WARM_UP_RUNS = 10;
const EXPECTED = range(TURNS).reduce((a, i) => (a * 31 + i) % 1_000_003, 0);

interface Inspection {
  readonly error?: string;
  readonly results?: [{ readonly returnValues: [[number[], string]] }];
}

const turnsPerSecond = (runsMs: readonly number[]): number => (TURNS * 1000) / median(runsMs.slice(1));

/** Sui's VM runs the loop as unit tests, each timed from its start to its end, so compiling is left out. */
async function referenceRound(): Promise<number> {
  const { root, dependencies } = await readTestInput(WORKLOAD_DIR);
  const tests = range(RUNS_PER_ROUND).map(
    (run) => `#[test] fun run_${run}() { assert!(workload::workload::spin(${TURNS}) == ${EXPECTED}); }`,
  );
  const sources = { ...root.sources, 'tests/runs.move': `module workload::runs;\n${tests.join('\n')}` };
  const results = await runOnSuiVm({ root: { ...root, sources }, dependencies });
  assert.deepEqual(
    results.map(({ status }) => status),
    range(RUNS_PER_ROUND).map(() => 'PASS'),
  );
  return turnsPerSecond(results.map(({ durationMs }) => durationMs));
}

export async function vm(): Promise<Row[]> {
  const node = await startNode();
  const wallet = await Wallet.open(node);
  const packageId = await wallet.publishWorkload(await (await loadLibrary()).buildPackage(WORKLOAD_DIR));
  const program = workloadCall(packageId, 'spin', TURNS);
  const kind = encodeBcs((writer) =>
    writeTransactionKind(writer, { kind: 'ProgrammableTransaction', ...program }),
  );
  const spin = async (): Promise<void> => {
    const { results, error } = await node.call<Inspection>(
      'sui_devInspectTransactionBlock',
      RECIPIENT,
      toBase64(kind),
    );
    assert(results, error);
    assert.equal(Buffer.from(results[0].returnValues[0][0]).readBigUInt64LE(), BigInt(EXPECTED));
  };
  for (const _ of range(WARM_UP_RUNS)) await spin();
  const { ours, theirs } = await interleave(
    { warmUp: 0, rounds: 3 },
    {
      async ours() {
        const runsMs: number[] = [];
        for (const _ of range(RUNS_PER_ROUND)) runsMs.push(await millisecondsOf(spin));
        return turnsPerSecond(runsMs);
      },
      theirs: referenceRound,
    },
  );
  const measure = 'Turns a second of a metered `u64` loop';
  return [
    comparisonRow({ measure, ours, yardstick: "Sui's VM as WebAssembly", theirs, target: { atLeast: 20 } }),
  ];
}
