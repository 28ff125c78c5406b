import { ZERO_ADDRESS } from '../types/address.js';
import { addressInManifest } from './addresses.js';
import { type CompilerInput, runUnitTests } from './compiler.js';
import { CompileError } from './errors.js';
import { link, placeholderAddress, publicationAt } from './link.js';
import { inDependencyOrder, loadPackageGraph } from './package-graph.js';
import { keepTests } from './test-filter.js';

export interface TestOptions {
  /** Runs only the tests whose `address::module::function` contains this text. */
  filter?: string;
}

export interface TestResult {
  name: string;
  status: 'PASS' | 'FAIL' | 'TIMEOUT';
  /** What the test passed to `std::debug`, as Sui prints it. */
  printed: string[];
}

export interface TestReport {
  passed: boolean;
  tests: TestResult[];
  /** What `sui move test` prints. */
  output: string;
}

const RUNNER_HEADING = 'Running Move unit tests\n';
const RESULT_LINE = /^\[ (PASS|FAIL|TIMEOUT) *\] (\S+)$/gm;

/** Runs a package's Move unit tests on Sui's own VM. Source that does not compile is a `CompileError`. */
export async function testPackage(dir: string, options: TestOptions = {}): Promise<TestReport> {
  const root = await loadPackageGraph(dir, 'test');
  const input = link(root, inDependencyOrder(root), 'test', (current) =>
    publicationAt(
      addressInManifest(current) ?? (current === root ? ZERO_ADDRESS : placeholderAddress(current)),
    ),
  );
  return runTests(input, options);
}

export async function runTests(
  { root, dependencies }: CompilerInput,
  { filter }: TestOptions,
): Promise<TestReport> {
  const sources = Object.entries(root.sources).map(([path, source]) => [
    path,
    filter ? keepTests(source, (name) => name.includes(filter)) : source,
  ]);
  const reply = await runUnitTests({ root: { ...root, sources: Object.fromEntries(sources) }, dependencies });
  if (!reply.output.includes(RUNNER_HEADING)) throw new CompileError(root.name, reply.output);
  const tests: TestResult[] = [];
  const output = reply.output.replace(RESULT_LINE, (line, status: TestResult['status'], name: string) => {
    tests.push({ name, status, printed: [] });
    return line;
  });
  return { passed: reply.succeeded, tests, output };
}
