import { failureLines, splitName } from './report-text.js';
import type { SkippedTest, TestReport, TestResult } from './test-report.js';

/** XML has no way to hold most control characters, so they are spelt out. */
function escaped(text: string): string {
  return text
    .replace(
      /[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu,
      (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
    )
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value))}"`);
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

function seconds(cases: (TestResult | SkippedTest)[]): string {
  return (cases.reduce((sum, each) => sum + ('durationMs' in each ? each.durationMs : 0), 0) / 1000).toFixed(
    4,
  );
}

function details(test: TestResult | SkippedTest): string {
  if ('reason' in test) return element('skipped', { message: test.reason });
  const { name, status, failure, printed, runs } = test;
  const failed =
    failure &&
    element(
      'failure',
      { type: status, message: failure.message },
      escaped(failureLines(name, failure, runs).join('\n')),
    );
  return (failed ?? '') + (printed.length > 0 ? element('system-out', {}, escaped(printed.join('\n'))) : '');
}

function totals(cases: (TestResult | SkippedTest)[]): Record<string, string | number> {
  const count = (key: string): number => cases.filter((each) => key in each).length;
  return {
    tests: cases.length,
    failures: count('failure'),
    errors: 0,
    skipped: count('reason'),
    time: seconds(cases),
  };
}

/** JUnit's XML, with a suite for each module. */
export function toJunit({ tests, skipped }: TestReport): string {
  const cases = [...tests, ...skipped];
  const moduleOf = ({ name }: { name: string }): string => splitName(name)[0];
  const suites = Array.from(new Set(cases.map(moduleOf)), (module) => {
    const own = cases.filter((each) => moduleOf(each) === module);
    const written = own.map((each) =>
      element(
        'testcase',
        { classname: module, name: splitName(each.name)[1], time: seconds([each]) },
        details(each),
      ),
    );
    return element('testsuite', { name: module, ...totals(own) }, `\n${written.join('')}`);
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', totals(cases), `\n${suites.join('')}`)}`;
}
