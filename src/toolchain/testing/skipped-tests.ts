import type { SourceFile } from '../../types/source-map.js';
import { declaredTests } from '../packages/declared-tests.js';
import type { TestBuild } from './test-build.js';
import type { SkippedTest } from './test-report.js';

const WITH_PARAMETERS = 'a #[test] cannot have parameters. Use #[random_test] to have them generated.';
const NOT_COMPILED =
  'the compiler left it out of the test plan. Does it, or its module, have a #[mode] other than test?';

/** Compares by module and function, since the source may spell an address in several ways. */
export function skippedTests({ root, files, tests }: TestBuild): SkippedTest[] {
  const unclaimed = new Map<string, number>();
  for (const test of tests) {
    const key = `${test.module.name}::${test.function}`;
    unclaimed.set(key, (unclaimed.get(key) ?? 0) + 1);
  }
  const isPlanned = (name: string): boolean => {
    const key = name.slice(name.indexOf('::') + 2);
    const count = unclaimed.get(key) ?? 0;
    unclaimed.set(key, count - 1);
    return count > 0;
  };
  const skippedIn = ({ path, text }: SourceFile): SkippedTest[] =>
    declaredTests(text)
      .filter(({ name }) => !isPlanned(name))
      .map(({ name, start, hasParameters }) => ({
        name,
        file: path,
        line: text.slice(0, start).split('\n').length,
        reason: hasParameters ? WITH_PARAMETERS : NOT_COMPILED,
      }));
  return Object.values(files).flatMap((file) => (file.package === root ? skippedIn(file) : []));
}
