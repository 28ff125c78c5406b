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

/** The first run of a round warms up. */
const RUNS_PER_ROUND = 3;
/** Ours are short, so this many take less time than the one run that warms up Sui's VM. */
const WARM_UP_RUNS = 10;

interface Workload {
  readonly measure: string;
  readonly name: string;
  /** Well within the gas that one transaction may use. */
  readonly turns: number;
  /** What a unit test passes after the turns. */
  readonly moreArguments: string;
}

const WORKLOADS: readonly Workload[] = [
  { measure: 'Turns a second of a metered `u64` loop', name: 'spin', turns: 200_000, moreArguments: '' },
  {
    measure: 'Trades a second, with structs, vectors, a table and `u128`',
    name: 'book',
    turns: 3000,
    moreArguments: ', &mut tx_context::dummy()',
  },
];

interface Inspection {
  readonly error?: string;
  readonly results?: [{ readonly returnValues: [[number[], string]] }];
}

const perSecond = (turns: number, runsMs: readonly number[]): number =>
  (turns * 1000) / median(runsMs.slice(1));

/** Sui's VM runs the workload as unit tests, each timed from its start to its end, so compiling is left out. */
async function referenceRound({ name, turns, moreArguments }: Workload, ourResult: bigint): Promise<number> {
  const { root, dependencies } = await readTestInput(WORKLOAD_DIR);
  const call = `workload::workload::${name}(${turns}${moreArguments})`;
  const tests = range(RUNS_PER_ROUND).map(
    (run) => `#[test] fun run_${run}() { assert!(${call} == ${ourResult}); }`,
  );
  const sources = { ...root.sources, 'tests/runs.move': `module workload::runs;\n${tests.join('\n')}` };
  const results = await runOnSuiVm({ root: { ...root, sources }, dependencies });
  assert.deepEqual(
    results.map(({ status }) => status),
    range(RUNS_PER_ROUND).map(() => 'PASS'),
  );
  return perSecond(
    turns,
    results.map(({ durationMs }) => durationMs),
  );
}

async function compare(workload: Workload): Promise<Row[]> {
  const { measure, name, turns } = workload;
  const node = await startNode();
  const wallet = await Wallet.open(node);
  const packageId = await wallet.publishWorkload(await (await loadLibrary()).buildPackage(WORKLOAD_DIR));
  const kind = encodeBcs((writer) =>
    writeTransactionKind(writer, {
      kind: 'ProgrammableTransaction',
      ...workloadCall(packageId, name, turns),
    }),
  );
  let result: bigint | undefined;
  const run = async (): Promise<void> => {
    const { results, error } = await node.call<Inspection>(
      'sui_devInspectTransactionBlock',
      RECIPIENT,
      toBase64(kind),
    );
    assert(results, error);
    const returned = Buffer.from(results[0].returnValues[0][0]).readBigUInt64LE();
    result ??= returned;
    assert.equal(returned, result);
  };
  const first = (turns * 1000) / (await millisecondsOf(run));
  for (const _ of range(WARM_UP_RUNS)) await run();
  const { ours, theirs } = await interleave(
    { warmUp: 0, rounds: 3 },
    {
      async ours() {
        const runsMs: number[] = [];
        for (const _ of range(RUNS_PER_ROUND)) runsMs.push(await millisecondsOf(run));
        return perSecond(turns, runsMs);
      },
      theirs: () => referenceRound(workload, result ?? assert.fail()),
    },
  );
  const common = { yardstick: "Sui's VM as WebAssembly", theirs };
  return [
    comparisonRow({ ...common, measure, ours, target: { atLeast: 20 } }),
    comparisonRow({ ...common, measure: 'The same, in its first run on a new process', ours: first }),
  ];
}

export async function vm(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const workload of WORKLOADS) rows.push(...(await compare(workload)));
  return rows;
}
