import type { SourceFile } from '../../types/source-map.js';
import { CacheEntry } from '../compiler/cache.js';
import {
  type CompilerInput,
  type CompilerPackage,
  compileError,
  filesOf,
  toRequest,
} from '../compiler/compiler.js';
import type { CompiledUnit, PlannedTest } from '../compiler/compiler-output.js';
import { callCompiler } from '../compiler/compiler-thread.js';
import { signaturesOf } from './signatures.js';

/** A package compiled for its tests. It is plain data, so threads can be sent it. */
export interface TestBuild {
  /** The package's name. */
  root: string;
  /** Its modules, and those of all that it depends on. */
  units: CompiledUnit[];
  files: Record<string, SourceFile>;
  tests: PlannedTest[];
  warnings: string;
}

type RootBuild = Pick<TestBuild, 'units' | 'tests' | 'warnings'>;

/** With it, a package adds to the modules of its dependencies. */
const MODULE_EXTENSION = /\bextend\s+module\b/;

const PLACE_OR_QUOTE = /┌─ (.+):\d+:\d+$|^ *(\d+) │.*$/gm;

function withSignaturesOnly(dependency: CompilerPackage): CompilerPackage {
  const sources = Object.entries(dependency.sources).map(([path, text]) => [path, signaturesOf(text)]);
  return { ...dependency, sources: Object.fromEntries(sources) };
}

/** A diagnostic quotes a dependency as the compiler saw it. */
function withOriginalLines(diagnostics: string, files: Record<string, SourceFile>): string {
  let [seen, original]: string[][] = [];
  return diagnostics.replace(PLACE_OR_QUOTE, (whole, path: string | undefined, number: string) => {
    if (path !== undefined) {
      const text = files[/^dependencies\/(.*)/.exec(path)?.[1] ?? '']?.text ?? '';
      [seen, original] = [signaturesOf(text), text].map((each) => each.split(/\r?\n/));
      return whole;
    }
    const [quoted, wanted] = [seen, original].map((lines) => lines?.[Number(number) - 1]?.trim());
    if (!wanted) return whole;
    return quoted ? whole.replace(quoted, () => wanted).trimEnd() : `${whole.trimEnd()} ${wanted}`;
  });
}

/**
 * Compiling dependencies takes most of a small package's time, so their bytecode is cached apart. Once it is
 * known, the compiler gets their signatures only.
 */
export async function buildTests(input: CompilerInput): Promise<TestBuild> {
  const { root, dependencies } = input;
  const files = filesOf([...dependencies, root]);
  const isExtending = Object.values(root.sources).some((source) => MODULE_EXTENSION.test(source));
  const dependencyEntry = new CacheEntry<CompiledUnit[]>([
    'dependencies of tests',
    dependencies,
    isExtending && root,
  ]);
  const rootEntry = new CacheEntry<RootBuild>(['tests', dependencyEntry.key, root]);
  let dependencyUnits = dependencyEntry.read();
  let built = dependencyUnits && rootEntry.read();
  if (!dependencyUnits || !built) {
    const request = dependencyUnits
      ? toRequest({ root, dependencies: dependencies.map(withSignaturesOnly) }, [root])
      : toRequest(input, [...dependencies, root]);
    const { succeeded, output, units, tests } = await callCompiler('buildTests', request);
    const diagnostics = dependencyUnits ? withOriginalLines(output, files) : output;
    if (!succeeded) throw compileError(input, diagnostics);
    const isOfRoot = ({ sourceMap }: CompiledUnit): boolean =>
      files[sourceMap.files[0] as string]?.package === root.name;
    if (!dependencyUnits) {
      dependencyUnits = units.filter((unit) => !isOfRoot(unit));
      dependencyEntry.write(dependencyUnits);
    }
    built = { units: units.filter(isOfRoot), tests, warnings: diagnostics };
    rootEntry.write(built);
  }
  return { ...built, root: root.name, units: [...dependencyUnits, ...built.units], files };
}
