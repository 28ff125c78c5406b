import { writeSync } from 'node:fs';
import { coverage } from './measures/coverage.js';
import { growth } from './measures/growth.js';
import { idleHour, longLife, restart } from './measures/long-life.js';
import { idle, ticking } from './measures/memory.js';
import { runAs, transfers } from './measures/new-process.js';
import { pairing } from './measures/pairing.js';
import { reads } from './measures/reads.js';
import { firstSdkTransaction, laterGrpcTransaction } from './measures/sdk.js';
import { inProcess, revert, start } from './measures/start.js';
import { subscribers } from './measures/subscribers.js';
import { disk } from './measures/transfers.js';
import { scenarios, testCommand } from './measures/unit-tests.js';
import { vm } from './measures/vm.js';
import { markdown, type Row } from './support/report.js';
import { fillCodeCache, stopServers } from './support/servers.js';

const MEASURES = new Map<string, () => Promise<Row[]>>([
  ['transfers', transfers],
  ['sdk', firstSdkTransaction],
  ['grpc', laterGrpcTransaction],
  ['run-as', runAs],
  ['disk', disk],
  ['reads', reads],
  ['start', start],
  ['in-process', inProcess],
  ['revert', revert],
  ['vm', vm],
  ['coverage', coverage],
  ['pairing', pairing],
  ['scenarios', scenarios],
  ['test-command', testCommand],
  ['idle', idle],
  ['growth', growth],
  ['ticking', ticking],
  ['subscribers', subscribers],
  ['restart', restart],
  ['idle-hour', idleHour],
  ['long-life', longLife],
]);

/** Together they take longer than all the others, so they run only when named, and for as long as they need. */
const LONGEST = ['restart', 'idle-hour', 'long-life'];
const MEASURE_TIMEOUT_MS = 600_000;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !MEASURES.has(name));
if (unknown !== undefined) {
  fail(
    `There is no measure ${JSON.stringify(unknown)}. The measures are ${[...MEASURES.keys()].join(', ')}.`,
  );
}
// Leaving through `exit` stops the servers and removes their files.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => fail('Interrupted'));

await fillCodeCache();
const rows: Row[] = [];
// Also after a failure, so that the finished measures are not lost.
process.on('exit', () => writeSync(1, `\n${markdown(rows)}\n`));
for (const [name, measure] of MEASURES) {
  if (names.length > 0 ? !names.includes(name) : LONGEST.includes(name)) continue;
  const begun = performance.now();
  const watchdog = setTimeout(() => fail(`${name} did not end within ten minutes`), MEASURE_TIMEOUT_MS);
  if (LONGEST.includes(name)) clearTimeout(watchdog);
  rows.push(...(await measure()));
  await stopServers();
  clearTimeout(watchdog);
  console.error(`${name}: ${Math.round((performance.now() - begun) / 1000)} s`);
}
