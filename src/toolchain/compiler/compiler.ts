import { stringify } from 'smol-toml';
import type { SourceFile, SourceMaps } from '../../types/source-map.js';
import { CompileError } from '../support/errors.js';
import type { CompileRequest } from './binary/jobs.js';
import type { CompiledUnit } from './compiler-output.js';
import { callCompiler } from './compiler-thread.js';
import { withPrivateMacroNotes } from './private-macros.js';

/** One package as the compiler sees it: every name already has its address. */
export interface CompilerPackage {
  name: string;
  edition: string;
  addresses: Record<string, string>;
  /** By path inside the package. */
  sources: Record<string, string>;
  /** The ID by which other packages link to it. */
  publishedAt?: string;
}

export interface CompilerInput {
  root: CompilerPackage;
  dependencies: CompilerPackage[];
  /** Which linters add their warnings. Without it, none. */
  lint?: 'none' | 'default' | 'all';
}

export interface CompilerOutput {
  modules: string[];
  dependencies: string[];
  digest: number[];
  warnings?: string;
  /** Of `modules`, in no particular order. */
  sourceMaps: SourceMaps;
}

/** The compiler leaves 0x3 out of the dependency list unless the root package names it, and by an alias. */
const SUI_SYSTEM = 'SuiSystem';

/** Compiles the root package at the addresses given. Its modules come back in dependency order. */
export async function compile(input: CompilerInput): Promise<CompilerOutput> {
  // Any other intent moves the root package to 0x0, which the framework must not be.
  const request = toRequest(input, Object.keys(filesOf([input.root])), {
    compileIntent: 'publish',
    lintFlag: input.lint,
  });
  const { succeeded, output, units } = await callCompiler('build', request);
  if (!succeeded) throw compileError(input, output);
  const { modules, dependencies, digest, warnings } = JSON.parse(output) as CompilerOutput;
  return { modules, dependencies, digest, warnings, sourceMaps: sourceMapsOf(units, request.files) };
}

/** What `Move.lock` records to notice that a manifest's dependencies changed. */
export function manifestDigest(text: string, environment: string): Promise<string> {
  return callCompiler('manifestDigest', { text, environment });
}

export function compileError({ root }: CompilerInput, diagnostics: string): CompileError {
  return new CompileError(root.name, withPrivateMacroNotes(diagnostics));
}

/** By their keys in source maps. */
export function filesOf(packages: CompilerPackage[]): Record<string, SourceFile> {
  const files = packages.flatMap(({ name, sources }) =>
    Object.entries(sources).map(([path, text]) => [`${name}/${path}`, { package: name, path, text }]),
  );
  return Object.fromEntries(files);
}

export function sourceMapsOf(units: CompiledUnit[], files: Record<string, SourceFile>): SourceMaps {
  const modules = units.map(({ sourceMap }) => sourceMap);
  const used = new Set(modules.flatMap((module) => module.files));
  return { modules, files: Object.fromEntries(Object.entries(files).filter(([key]) => used.has(key))) };
}

/** The reply will hold the modules of the `wanted` files. */
export function toRequest(input: CompilerInput, wanted: string[], options: object = {}): CompileRequest {
  return {
    args: toArguments(input, options),
    files: filesOf([...input.dependencies, input.root]),
    wanted,
  };
}

function toArguments({ root, dependencies }: CompilerInput, options: object): string[] {
  const manifest = stringify({
    package: { name: root.name, edition: root.edition },
    addresses: root.addresses,
    dependencies: { [SUI_SYSTEM]: { local: SUI_SYSTEM } },
  });
  const groups = dependencies.map(({ name, edition, addresses, sources, publishedAt }) => ({
    name,
    edition,
    addressMapping: addresses,
    publishedIdForOutput: publishedAt,
    rootDependencyAliases: name === SUI_SYSTEM ? [name] : [],
    files: Object.fromEntries(
      Object.entries(sources).map(([path, text]) => [`dependencies/${name}/${path}`, text]),
    ),
  }));
  return [{ ...root.sources, 'Move.toml': manifest }, groups, { ...options, ansiColor: false }].map((value) =>
    JSON.stringify(value),
  );
}
