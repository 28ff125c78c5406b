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
import { keyedFiles } from './file-keys.js';
import { splitDiagnostics, withOriginalLines } from './stub-diagnostics.js';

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

interface CompiledFile {
  units: CompiledUnit[];
  warnings: string;
}

/** Spares an unchanged package the work of finding its files' keys. */
interface BuildIndex {
  keys: string[];
  tests: PlannedTest[];
}

const fileEntry = (key: string): CacheEntry<CompiledFile> => new CacheEntry(['file of tests', key]);

function withTexts({ root, dependencies }: CompilerInput, texts: ReadonlyMap<string, string>): CompilerInput {
  const replaced = (current: CompilerPackage): CompilerPackage => {
    const sources = Object.entries(current.sources).map(([path, text]) => [
      path,
      texts.get(`${current.name}/${path}`) ?? text,
    ]);
    return { ...current, sources: Object.fromEntries(sources) };
  };
  return { root: replaced(root), dependencies: dependencies.map(replaced) };
}

/** Gives the compiler only the signatures of the files whose code is cached. */
async function compileChanged(
  input: CompilerInput,
  files: Record<string, SourceFile>,
): Promise<BuildIndex & { compiled: CompiledFile[] }> {
  const all = keyedFiles(input).map((file) => ({ ...file, cached: fileEntry(file.key).read() }));
  const stubs = new Map(all.filter(({ cached }) => cached).map(({ name, signatures }) => [name, signatures]));
  const changed = Object.keys(files).filter((name) => !stubs.has(name));
  const { succeeded, output, units, tests } = await callCompiler(
    'buildTests',
    toRequest(withTexts(input, stubs), changed),
  );

  const root = input.root.name;
  const restored = (diagnostics: { text: string }[]): string =>
    withOriginalLines(root, diagnostics.map(({ text }) => text).join(''), (name) => {
      const stub = stubs.get(name);
      return stub === undefined ? undefined : [stub, (files[name] as SourceFile).text];
    });
  // A stub uses none of its parameters, imports or constants, and is warned of each.
  const diagnostics = splitDiagnostics(root, output).filter(
    ({ file = '', text }) => !(stubs.has(file) && text.startsWith('warning')),
  );
  if (!succeeded) throw compileError(input, restored(diagnostics));

  const compiled = all.map(({ name, key, cached }) => {
    if (cached) return cached;
    const file = {
      units: units.filter(({ sourceMap }) => sourceMap.files[0] === name),
      warnings: restored(diagnostics.filter(({ file }) => file === name)),
    };
    fileEntry(key).write(file);
    return file;
  });
  return { keys: all.map(({ key }) => key), tests, compiled };
}

/** Code is cached by file, so a run compiles what was edited, and what uses a signature or macro that was. */
export async function buildTests(input: CompilerInput): Promise<TestBuild> {
  const files = filesOf([...input.dependencies, input.root]);
  const toBuild = (tests: PlannedTest[], compiled: CompiledFile[]): TestBuild => ({
    root: input.root.name,
    units: compiled.flatMap(({ units }) => units),
    files,
    tests,
    warnings: compiled.map(({ warnings }) => warnings).join(''),
  });
  const indexEntry = new CacheEntry<BuildIndex>(['index of tests', input]);
  const index = indexEntry.read();
  const cached = index?.keys.map((key) => fileEntry(key).read());
  if (index && cached?.every((file) => file !== undefined)) return toBuild(index.tests, cached);

  const { keys, tests, compiled } = await compileChanged(input, files);
  indexEntry.write({ keys, tests });
  return toBuild(tests, compiled);
}
