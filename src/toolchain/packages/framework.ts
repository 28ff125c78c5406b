import { packagePath } from '../../types/package-root.js';
import type { CompilerInput, CompilerPackage } from '../compiler/compiler.js';
import { ToolchainError } from '../support/errors.js';
import { declaredTests } from './declared-tests.js';
import { codeOf, identifiersOf, MODULE_DECLARATION } from './move-text.js';
import { BUILD_FOLDERS, readSources, type Sources, TEST_FOLDERS } from './sources.js';

/** In dependency order: each depends on all before it. */
export const FRAMEWORK_PACKAGES = [
  { folder: 'move-stdlib', name: 'MoveStdlib', addressName: 'std', address: '0x1' },
  { folder: 'sui-framework', name: 'Sui', addressName: 'sui', address: '0x2' },
  { folder: 'sui-system', name: 'SuiSystem', addressName: 'sui_system', address: '0x3' },
] as const;

export type FrameworkPackage = (typeof FRAMEWORK_PACKAGES)[number];
export type Mode = 'build' | 'test';

/** Modules of 0x2 that the compiler brings into scope by itself. */
export const IMPLICIT_MODULES = ['object', 'transfer', 'tx_context'];

export function frameworkDir(entry: FrameworkPackage): string {
  return packagePath('framework', entry.folder);
}

export function frameworkDependencies(entry: FrameworkPackage): FrameworkPackage[] {
  return FRAMEWORK_PACKAGES.slice(0, FRAMEWORK_PACKAGES.indexOf(entry));
}

/** A framework package as a dependency: in tests it brings its test helpers, but not its own tests. */
export function frameworkAsDependency(entry: FrameworkPackage, mode: Mode): CompilerPackage {
  const files = Object.entries(
    readSources(frameworkDir(entry), mode === 'test' ? TEST_FOLDERS : BUILD_FOLDERS),
  );
  const visible = [...frameworkDependencies(entry), entry];
  return {
    name: entry.name,
    edition: '2024',
    publishedAt: entry.address,
    addresses: Object.fromEntries(visible.map(({ addressName, address }) => [addressName, address])),
    sources: Object.fromEntries(
      files.filter(([path, text]) => !path.startsWith('tests/') || declaredTests(text).length === 0),
    ),
  };
}

/** A framework package as the one to compile or test. */
export function frameworkInput(folder: string, mode: Mode): CompilerInput {
  const entry = FRAMEWORK_PACKAGES.find((candidate) => candidate.folder === folder);
  if (!entry) {
    const folders = FRAMEWORK_PACKAGES.map((candidate) => candidate.folder).join(', ');
    throw new ToolchainError(`"${folder}" is not a framework package. Choose one of ${folders}.`);
  }
  const sources = readSources(frameworkDir(entry), mode === 'test' ? TEST_FOLDERS : BUILD_FOLDERS);
  return withoutUnusedModules({
    root: { ...frameworkAsDependency(entry, mode), sources },
    dependencies: frameworkDependencies(entry).map((dependency) => frameworkAsDependency(dependency, mode)),
  });
}

/**
 * Leaves out the modules of 0x2 and 0x3 whose names appear in no source that stays, because the compiler
 * spends most of its time on dependencies. 0x1 stays whole: methods of primitive types reach it unnamed.
 */
export function withoutUnusedModules({ root, dependencies }: CompilerInput): CompilerInput {
  const isPrunable = ({ name }: CompilerPackage): boolean => name === 'Sui' || name === 'SuiSystem';
  const fileOfModule = new Map<string, string[]>();
  for (const source of dependencies.filter(isPrunable).flatMap(({ sources }) => Object.values(sources))) {
    for (const [, , , module = ''] of codeOf(source).matchAll(MODULE_DECLARATION)) {
      fileOfModule.set(module, [...(fileOfModule.get(module) ?? []), source]);
    }
  }
  const users = [root, ...dependencies.filter((other) => !isPrunable(other) && other.name !== 'MoveStdlib')];
  const kept = new Set([
    IMPLICIT_MODULES.join(' '),
    ...users.flatMap(({ sources }) => Object.values(sources)),
  ]);
  for (const source of kept) {
    for (const identifier of identifiersOf(source)) {
      for (const file of fileOfModule.get(identifier) ?? []) kept.add(file);
    }
  }
  const prune = (sources: Sources): Sources =>
    Object.fromEntries(Object.entries(sources).filter(([, source]) => kept.has(source)));
  return {
    root,
    dependencies: dependencies.map((other) =>
      isPrunable(other) ? { ...other, sources: prune(other.sources) } : other,
    ),
  };
}
