import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../src/types/package-root.js';
import { checkAnvilReceived, sendToAnvil, signAnvilTransfers } from '../support/anvil.js';
import { comparisonRow, curveRow, type Row, singleRow } from '../support/report.js';
import { interleave, median, range } from '../support/rounds.js';
import {
  afterIdleSecond,
  childScript,
  type Server,
  startAnvil,
  startBare,
  startNode,
} from '../support/servers.js';
import { checkReceived, rehearseTransfers, sendSigned } from '../support/wallet.js';

const COUNTS = [1, 10, 100, 300, 600, 1500, 3000];
const LONG_RUN = 3000;
const SHORT_RUN = 100;
const SHORT_ROUNDS = 7;
const RUNS_AS = 200;

/** Milliseconds from the first transfer to the end of each, by its index. */
type Curve = readonly number[];
/** Sends so many transfers to a new process. */
type Run = (count: number) => Promise<Curve>;

const timeOf = (curve: Curve, count: number): number => curve[count - 1] ?? Number.NaN;

function runOf<Transfer>(
  start: () => Promise<Server>,
  transfers: readonly Transfer[],
  send: (server: Server, transfer: Transfer) => Promise<unknown>,
  check?: (server: Server, count: number) => Promise<void>,
): Run {
  return async (count) => {
    const server = await start();
    const curve: number[] = [];
    const begun = performance.now();
    for (const transfer of transfers.slice(0, count)) {
      await send(server, transfer);
      curve.push(performance.now() - begun);
    }
    await check?.(server, count);
    await server.stop();
    return curve;
  };
}

/** Signs on a process of its own, so that the one that is measured has answered nothing before. */
async function rehearse<Result>(
  starting: Promise<Server>,
  sign: (server: Server) => Promise<Result>,
): Promise<Result> {
  const server = await starting;
  const result = await sign(server);
  await server.stop();
  return result;
}

/** The median of the short runs, carried on by the long one. */
function joined(shortRuns: readonly Curve[], longRun: Curve): Curve {
  const head = range(SHORT_RUN).map((index) => median(shortRuns.map((curve) => timeOf(curve, index + 1))));
  const shift = timeOf(head, SHORT_RUN) - timeOf(longRun, SHORT_RUN);
  return [...head, ...longRun.slice(SHORT_RUN).map((time) => time + shift)];
}

async function curvesOf<Name extends string>(runs: Record<Name, Run>): Promise<Record<Name, Curve>> {
  const entries = Object.entries<Run>(runs).map(([name, run]) => ({ name, run, shortRuns: [] as Curve[] }));
  for (const _ of range(SHORT_ROUNDS)) {
    for (const { run, shortRuns } of entries) shortRuns.push(await run(SHORT_RUN));
    entries.reverse();
  }
  const curves: Record<string, Curve> = {};
  for (const { name, run, shortRuns } of entries) curves[name] = joined(shortRuns, await run(LONG_RUN));
  return curves;
}

function lateRate(curve: Curve): number {
  const half = LONG_RUN / 2;
  return (half * 1000) / (timeOf(curve, LONG_RUN) - timeOf(curve, half));
}

function crossingRow(measure: string, ours: Curve, anvil: Curve): Row {
  const lastBehind = ours.findLastIndex((time, index) => time > timeOf(anvil, index + 1)) + 1;
  return lastBehind === LONG_RUN
    ? singleRow(`${measure}: none up to`, LONG_RUN)
    : singleRow(measure, lastBehind + 1);
}

export async function transfers(): Promise<Row[]> {
  const signed = await rehearse(startNode(), (node) => rehearseTransfers(node, LONG_RUN));
  const raw = await rehearse(startAnvil(), (anvil) => signAnvilTransfers(anvil, 0, LONG_RUN));
  const { atOnce, idled, anvil, bare } = await curvesOf({
    atOnce: runOf(startNode, signed, sendSigned, checkReceived),
    idled: runOf(() => afterIdleSecond(startNode()), signed, sendSigned, checkReceived),
    anvil: runOf(startAnvil, raw, sendToAnvil, checkAnvilReceived),
    bare: runOf(
      () => startBare(null),
      signed,
      (server, { call }) => server.call(...call),
    ),
  });
  const firstHundred = (measure: string, curve: Curve): Row =>
    comparisonRow({
      measure,
      unit: 'ms',
      ours: timeOf(curve, SHORT_RUN),
      yardstick: 'Anvil',
      theirs: timeOf(anvil, SHORT_RUN),
      target: { atMost: 1.5 },
    });
  return [
    ...COUNTS.map((count) =>
      curveRow(
        count,
        [atOnce, idled, anvil, bare].map((curve) => timeOf(curve, count)),
      ),
    ),
    firstHundred('The first 100 signed transfers', atOnce),
    firstHundred('The same, after an idle second', idled),
    comparisonRow({
      measure: 'Signed transfers a second, from the 1,500th to the 3,000th',
      ours: lateRate(atOnce),
      yardstick: 'Anvil',
      theirs: lateRate(anvil),
      target: { atLeast: 2 },
    }),
    crossingRow('The transfer from which a new process stays ahead of Anvil', atOnce, anvil),
    crossingRow('The same, after an idle second', idled, anvil),
  ];
}

export async function runAs(): Promise<Row[]> {
  const signed = await rehearse(startNode(), (node) => rehearseTransfers(node, RUNS_AS));
  const overHttp = runOf(startNode, signed, sendSigned, checkReceived);
  const modules = [
    pathToFileURL(packagePath('dist', 'index.js')).href,
    import.meta.resolve('@mysten/sui/transactions'),
  ];
  const inChild = (form: 'sdk' | 'json') => async (): Promise<number> => {
    const args = [childScript('run-as'), ...modules, form, String(RUNS_AS)];
    return Number(execFileSync(process.execPath, args, { env: { PATH: process.env.PATH } }));
  };
  const { sdk, json, theirs } = await interleave(
    { warmUp: 0, rounds: 5 },
    {
      sdk: inChild('sdk'),
      json: inChild('json'),
      theirs: async () => timeOf(await overHttp(RUNS_AS), RUNS_AS) / RUNS_AS,
    },
  );
  const common = { unit: 'ms', yardstick: 'signed, over HTTP', theirs, target: { atMost: 1 } };
  return [
    comparisonRow({
      ...common,
      measure: `\`runAs\` of an SDK transfer, each of the first ${RUNS_AS}`,
      ours: sdk,
    }),
    comparisonRow({ ...common, measure: 'The same as plain JSON', ours: json }),
  ];
}
