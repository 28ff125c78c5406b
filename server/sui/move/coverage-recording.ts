import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Coverage } from '../../../src/coverage/coverage.js';
import { addHits, type Hits } from '../../../src/coverage/hits.js';
import { productCodeOf } from '../../../src/toolchain/packages/declared-tests.js';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../../src/toolchain/support/files.js';
import {
  type CoverageRecording,
  rootModules,
  testCoverage,
} from '../../../src/toolchain/testing/test-coverage.js';
import { TestVm } from '../../../src/toolchain/testing/test-vm.js';
import { readCacheFile, toCacheText } from '../../../src/types/cache.js';
import type { SourceFile } from '../../../src/types/source-map.js';
import type { FunctionDefinition, MappedModule } from '../../../src/vm/index.js';
import { SuiError } from '../errors.js';

/** Sui's name, which projects ignore in git. The content is ours. */
const FILE = '.coverage_map.mvcov';
const FORMAT = 1;

export function saveRecording(dir: string, recording: CoverageRecording): void {
  try {
    writeFileAtomically(join(dir, FILE), toCacheText({ format: FORMAT, ...recording }));
  } catch (cause) {
    throw new SuiError(`The coverage cannot be written to ${join(dir, FILE)}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

export interface RecordedModule extends MappedModule {
  readonly file: SourceFile;
  /** Those that the reports are about. */
  readonly functions: readonly FunctionDefinition[];
}

/** What the last `sui move test --coverage` in a package counted. */
export class RecordedRun {
  readonly #recording: CoverageRecording;
  readonly #vm: TestVm;

  constructor(readonly dir: string) {
    const stored = readCacheFile<CoverageRecording & { format: number }>(join(dir, FILE));
    if (stored?.format !== FORMAT)
      throw new SuiError(
        `${join(dir, FILE)} is missing, or was not written by this command. Run \`sui move test --coverage\` first`,
      );
    this.#recording = stored;
    this.#vm = new TestVm(stored.build);
  }

  /** As in a build without tests, unless `withTests` is set. */
  modules(withTests: boolean): RecordedModule[] {
    const isProduct = productCodeOf(this.#vm.build.root);
    return rootModules(this.#vm).flatMap((module) => {
      const { compiled, sourceMap, files } = module;
      const file = files[sourceMap.files[0] as string] as SourceFile;
      const functions = compiled.functions.filter(({ index }) => {
        const [fileIndex, start] = sourceMap.functions[index]?.nameRange ?? [];
        return fileIndex === 0 && (withTests || isProduct(file, start as number));
      });
      const declaration = new RegExp(String.raw`\bmodule\s+(?:\w+\s*::\s*)?${sourceMap.name}\s*[;{]`);
      const isShown = withTests || functions.length > 0 || isProduct(file, file.text.search(declaration));
      return isShown ? [{ ...module, file, functions }] : [];
    });
  }

  module(name: string, withTests: boolean): RecordedModule {
    const found = this.modules(withTests).find(({ sourceMap }) => sourceMap.name === name);
    if (found) return found;
    throw new SuiError(`Unable to find module with name '${name}' in package ${this.#vm.build.root}`);
  }

  /** The one test whose `address::module::function` ends with `name`. */
  testNamed(name: string): string {
    const names = this.#recording.tests.map((test) => test.name);
    const found = names.filter((each) => `::${each}`.endsWith(`::${name}`));
    if (found.length === 1) return found[0] as string;
    throw new SuiError(
      found.length === 0
        ? `No trace found for test ${name}.`
        : `Several tests are named ${name}: ${found.join(', ')}`,
    );
  }

  hits(isWanted: (test: string) => boolean = () => true): Hits {
    const tests = this.#recording.tests.filter(({ name }) => isWanted(name));
    return tests.reduce<Hits>((total, { hits }) => addHits(total, hits), new Map());
  }

  coverage(isWanted?: (test: string) => boolean): Coverage {
    return testCoverage(this.#vm, this.hits(isWanted), realpathSync(this.dir));
  }
}
