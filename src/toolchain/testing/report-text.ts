import { summaryTable } from '../../coverage/summary.js';
import { printableText } from '../../types/printable.js';
import { textTable } from '../../types/text-table.js';
import { DEFAULT_RUNS } from './test-options.js';
import type {
  FailureFrame,
  FunctionGas,
  SkippedTest,
  TestFailure,
  TestReport,
  TestResult,
} from './test-report.js';

/** Of a deep recursion, the innermost and outermost frames tell enough. */
const FRAMES_AT_EACH_END = 15;

export function splitName(name: string): [module: string, test: string] {
  const at = name.lastIndexOf('::');
  return [name.slice(0, at), name.slice(at + 2)];
}

function excerpt(
  { file, line, column, length, text }: FailureFrame,
  message: string,
  notes: string[],
): string[] {
  const margin = ' '.repeat(String(line).length);
  const indent = text.slice(0, column - 1).replace(/[^\t]/gu, ' ');
  return [
    'error[E11001]: test failure',
    `${margin} ┌─ ${file}:${line}:${column}`,
    `${margin} │`,
    `${line} │ ${text}`,
    `${margin} │ ${indent}${'^'.repeat(Math.max(1, length))} ${message}`,
    ...notes.map((note) => `${margin} = ${note}`),
  ];
}

function stackTrace(frames: FailureFrame[]): string[] {
  const lines = frames.map(({ function: name, file, line, text, constant }) => [
    `\t${name.split('::').slice(-2).join('::')}(${file}:${line})${constant ? ` ${constant}` : ''}`,
    `\t    ${text.trim()}`,
  ]);
  const hidden = lines.length - 2 * FRAMES_AT_EACH_END;
  if (hidden > 1) lines.splice(FRAMES_AT_EACH_END, hidden, [`\t… ${hidden} more`]);
  return ['', 'stack trace', ...lines.flat()];
}

export function failureLines(
  name: string,
  { message, cause, abortCode, frames, inputs, passesOnUniform, seed }: TestFailure,
  runs = 0,
): string[] {
  const shown = frames.find((frame) => !frame.function.endsWith('!'));
  const constant = frames.find((frame) => frame.constant)?.constant;
  const isPlainAbort = cause === `Aborted with code ${abortCode}`;
  const detail = isPlainAbort ? constant && `Code ${abortCode} is ${constant}` : cause;
  const lines = shown
    ? excerpt(shown, message, [`In this function: ${shown.function}`, ...(detail ? [detail] : [])])
    : [message];
  if (frames.length > 1) lines.push(...stackTrace(frames));
  if (inputs)
    lines.push(
      '',
      'smallest failing input',
      ...Object.entries(inputs).map(([key, value]) => `\t${key} = ${value}`),
    );
  if (passesOnUniform)
    lines.push('It passes on evenly drawn inputs, which are all that `sui move test` and --uniform try.');
  if (seed !== undefined) {
    const rerun = `test ${splitName(name)[1]} --seed ${seed}${runs > DEFAULT_RUNS ? ` --runs ${runs}` : ''}`;
    lines.push(
      '',
      `This test uses randomly generated inputs. Rerun with \`${rerun}\` to recreate this test failure.`,
    );
  }
  return lines;
}

function failuresSection(tests: TestResult[]): string[] {
  const lines: string[] = [];
  let previousModule: string | undefined;
  for (const { name, failure, runs } of tests) {
    if (!failure) continue;
    const [module, test] = splitName(name);
    if (module !== previousModule) lines.push(`Failures in ${module}:`);
    previousModule = module;
    lines.push('', `┌── ${test} ──────${failure.seed === undefined ? '' : ` (seed = ${failure.seed})`}`);
    lines.push(
      ...failureLines(name, failure, runs)
        .flatMap((each) => each.split('\n'))
        .map((each) => `│ ${each}`),
    );
    lines.push('└──────────────────', '');
  }
  return lines.length > 0 ? ['', 'Test failures:', '', ...lines] : [];
}

function gasSection(functions: FunctionGas[], tests: TestResult[]): string[] {
  const units = (amount: number): string => amount.toFixed(3);
  return [
    '',
    'Gas in units of computation. A call from a test is priced as the start of a transaction.',
    '',
    ...textTable([
      ['Function', 'Calls', 'Min', 'Mean', 'Max'],
      ...functions.map((each) => [
        each.function,
        String(each.calls),
        ...[each.min, each.mean, each.max].map(units),
      ]),
    ]),
    '',
    ...textTable([
      ['Test', 'Gas', 'Time (ms)'],
      ...tests.map(({ name, gasUsed, durationMs }) => [name, units(gasUsed), durationMs.toFixed(1)]),
    ]),
    '',
  ];
}

export function skippedLine({ name, file, line, reason }: SkippedTest): string {
  return `warning: ${name} (${file}:${line}) was not run: ${reason}`;
}

export function reportText({ passed, tests, skipped, gas, coverage }: Omit<TestReport, 'output'>): string {
  const passCount = tests.filter(({ status }) => status === 'PASS').length;
  const counts = `Total tests: ${tests.length}; passed: ${passCount}; failed: ${tests.length - passCount}`;
  const lines = [
    'Running Move unit tests',
    ...tests.flatMap(({ printed, status, name }) => [...printed, `[ ${status.padEnd(7)} ] ${name}`]),
    ...(gas ? gasSection(gas, tests) : []),
    ...(coverage ? ['', ...summaryTable(coverage.summary), ''] : []),
    ...failuresSection(tests),
    ...skipped.map(skippedLine),
    `Test result: ${passed ? 'OK' : 'FAILED'}. ${counts}\n`,
  ];
  return printableText(lines.join('\n'));
}
