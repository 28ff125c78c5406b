import { parseAddress, ZERO_ADDRESS } from '../../types/address.js';
import { link, placeholderAddress, publicationAt } from '../build/link.js';
import { type CompilerInput, type CompilerPackage, runUnitTests } from '../compiler/compiler.js';
import type { CompilerReply, RunnerEvent } from '../compiler/compiler-thread.js';
import { inDependencyOrder, loadPackageGraph } from '../packages/package-graph.js';
import { recordedAddress } from '../packages/recorded-address.js';
import { CompileError, messageOf, ToolchainError } from '../support/errors.js';
import { declaredTests, keepTests } from './test-filter.js';
import { type StoppedTest, type TestReport, toReport } from './test-report.js';

export interface TestOptions {
  /** As the Sui CLI's `--build-env`: `testnet` (the default), `mainnet` or one of the manifest's `[environments]`. */
  environment?: string;
  /** Runs only the tests whose `address::module::function` contains this text. */
  filter?: string;
  /** The processor time that one test may use. This build of Sui's VM charges no gas, so nothing else ends an endless loop. */
  timeoutMs?: number;
}

export const DEFAULT_TEST_TIMEOUT_MS = 20_000;

/** Runs a package's Move unit tests on Sui's own VM. Source that does not compile is a `CompileError`. */
export async function testPackage(dir: string, options: TestOptions = {}): Promise<TestReport> {
  const root = await loadPackageGraph(dir, 'test', options.environment);
  const input = link(root, inDependencyOrder(root), 'test', (current) =>
    publicationAt(
      recordedAddress(current) ?? (current === root ? ZERO_ADDRESS : placeholderAddress(current)),
    ),
  );
  return runTests(input, options);
}

/** A test that hangs or crashes takes the VM with it, so the run starts again without that test. */
export async function runTests(
  { root, dependencies }: CompilerInput,
  options: TestOptions,
): Promise<TestReport> {
  const { filter = '', timeoutMs = DEFAULT_TEST_TIMEOUT_MS } = options;
  const stopped: StoppedTest[] = [];
  const isWanted = (name: string): boolean =>
    name.includes(filter) && !stopped.some((test) => test.name === name);
  for (;;) {
    const sources = Object.entries(root.sources).map(([path, source]) => [path, keepTests(source, isWanted)]);
    const selected = { ...root, sources: Object.fromEntries(sources) };
    const run = await runOnce({ root: selected, dependencies }, timeoutMs);
    if ('reply' in run) {
      const report = toReport(run.reply, run.printed, stopped);
      if (!report) throw new CompileError(root.name, run.reply.output);
      return report;
    }
    stopped.push(run);
  }
}

async function runOnce(
  input: CompilerInput,
  timeoutMs: number,
): Promise<{ reply: CompilerReply; printed: string[][] } | StoppedTest> {
  const watchdog = new AbortController();
  const printedByFinished: string[][] = [];
  let printed: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  // Time spent waiting for a processor does not count, so that a busy machine fails no test.
  const watch = (startedAt: NodeJS.CpuUsage): void => {
    const { user, system } = process.cpuUsage(startedAt);
    const leftMs = timeoutMs - (user + system) / 1000;
    if (leftMs > 0) timer = setTimeout(watch, leftMs, startedAt);
    else watchdog.abort(new ToolchainError(`Test timed out: it was still running after ${timeoutMs} ms`));
  };
  const onEvent = (event: RunnerEvent): void => {
    if (event.kind === 'printed') {
      printed.push(event.text);
      return;
    }
    clearTimeout(timer);
    timer = undefined;
    if (event.kind === 'testStarted') {
      timer = setTimeout(watch, timeoutMs, process.cpuUsage());
    } else {
      printedByFinished.push(printed);
      printed = [];
    }
  };
  try {
    return {
      reply: await runUnitTests(input, { onEvent, signal: watchdog.signal }),
      printed: printedByFinished,
    };
  } catch (error) {
    const name = timer && namesInRunOrder(input.root)[printedByFinished.length];
    if (!name) throw error;
    return { name, status: watchdog.signal.aborted ? 'TIMEOUT' : 'FAIL', printed, reason: messageOf(error) };
  } finally {
    clearTimeout(timer);
  }
}

/** The runner goes by address, then module, then function. */
function namesInRunOrder({ sources, addresses }: CompilerPackage): string[] {
  return Object.values(sources)
    .flatMap(declaredTests)
    .map(({ address, module, name }) => ({
      name,
      key: `${parseAddress(addresses[address] ?? address)} ${module} ${name}`,
    }))
    .sort((left, right) => (left.key < right.key ? -1 : 1))
    .map(({ name }) => name);
}
