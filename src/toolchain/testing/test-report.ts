import type { CompilerReply } from '../compiler/compiler-thread.js';

export interface TestResult {
  name: string;
  status: 'PASS' | 'FAIL' | 'TIMEOUT';
  /** What the test passed to `std::debug`, as Sui prints it. */
  printed: string[];
}

/** A test that the runner could not finish, and so does not report. */
export interface StoppedTest extends TestResult {
  reason: string;
}

export interface TestReport {
  passed: boolean;
  tests: TestResult[];
  /** What `sui move test` prints. */
  output: string;
}

const RUNNER_OUTPUT = /^Running Move unit tests\n((?:\[ .*\n)*)([\s\S]*)^Test result: .*\n?$(?![\s\S])/m;
const RESULT_LINE = /^\[ (PASS|FAIL|TIMEOUT) *\] (.+)$/gm;

/** `printed` has an entry for each test in the runner's output. Gives nothing if no tests were run at all. */
export function toReport(
  reply: CompilerReply,
  printed: string[][],
  stopped: StoppedTest[],
): TestReport | undefined {
  const [matched, resultLines = '', failures = ''] = RUNNER_OUTPUT.exec(reply.output) ?? [];
  if (!matched) return undefined;
  const tests: TestResult[] = [...resultLines.matchAll(RESULT_LINE)].map(([, status, name = ''], index) => ({
    name,
    status: status as TestResult['status'],
    printed: printed[index] ?? [],
  }));
  tests.push(...stopped.map(({ reason, ...result }) => result));
  const passed = reply.succeeded && stopped.length === 0;
  const passCount = tests.filter(({ status }) => status === 'PASS').length;
  const output = [
    'Running Move unit tests\n',
    ...tests
      .flatMap((test) => [...test.printed, `[ ${test.status.padEnd(7)} ] ${test.name}`])
      .map((line) => `${line}\n`),
    failures,
    ...stopped.map(
      ({ name, reason }) =>
        `\n┌── ${name} ──────\n│ ${reason.replaceAll('\n', '\n│ ')}\n└──────────────────\n\n`,
    ),
    `Test result: ${passed ? 'OK' : 'FAILED'}. `,
    `Total tests: ${tests.length}; passed: ${passCount}; failed: ${tests.length - passCount}\n`,
  ].join('');
  return { passed, tests, output };
}
