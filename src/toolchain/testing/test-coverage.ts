import { join } from 'node:path';
import type { Coverage } from '../../coverage/coverage.js';
import { coverageFromHits } from '../../coverage/from-hits.js';
import { type Hits, hitKey } from '../../coverage/hits.js';
import type { HitCounter, MappedModule } from '../../vm/index.js';
import { sourceMapsOf } from '../compiler/compiler.js';
import { productCodeOf } from '../packages/declared-tests.js';
import type { TestBuild } from './test-build.js';
import type { TestResult } from './test-report.js';
import type { TestVm } from './test-vm.js';

/** The compiler adds it to each module of a test build, so that none can be published. */
const TEST_BUILD_MARK = 'unit_test_poison';

/** The package's own modules, tests among them: a macro of its sources may be expanded in one. */
export function rootModules(vm: TestVm): MappedModule[] {
  const { units, files, root } = vm.build;
  const own = units.filter(({ sourceMap }) => files[sourceMap.files[0] as string]?.package === root);
  return own.map(({ sourceMap }) => {
    const { compiled } = vm.findModule(sourceMap) as MappedModule;
    const functions = compiled.functions.filter(({ handle }) => handle.name !== TEST_BUILD_MARK);
    return { compiled: { ...compiled, functions }, sourceMap, files };
  });
}

export function rootHits(vm: TestVm, counter: HitCounter): Hits {
  const hits: Hits = new Map();
  for (const [{ handle, index }, counted] of counter.functions) {
    const file = vm.findModule(handle.module)?.sourceMap.files[0] as string;
    if (vm.build.files[file]?.package === vm.build.root) hits.set(hitKey(handle.module, index), counted.hits);
  }
  return hits;
}

export function testCoverage(vm: TestVm, hits: Hits, folder: string): Coverage {
  const isProduct = productCodeOf(vm.build.root);
  return coverageFromHits(rootModules(vm), hits, (file, offset) =>
    isProduct(file, offset) ? join(folder, file.path) : undefined,
  );
}

/** A run's counts for each test, with all that it takes to report them later. It survives JSON. */
export interface CoverageRecording {
  /** With the package's own modules alone. */
  readonly build: TestBuild;
  readonly tests: readonly { name: string; hits: [key: string, hits: number[]][] }[];
}

export function recordingOf(
  vm: TestVm,
  outcomes: readonly { result: TestResult; hits: Hits | undefined }[],
): CoverageRecording {
  const own = new Set(rootModules(vm).map(({ sourceMap }) => sourceMap));
  const units = vm.build.units.filter(({ sourceMap }) => own.has(sourceMap));
  return {
    build: { ...vm.build, units, files: sourceMapsOf(units, vm.build.files).files },
    tests: outcomes.map(({ result, hits = [] }) => ({
      name: result.name,
      hits: Array.from(hits, ([key, counts]) => [key, [...counts]]),
    })),
  };
}
