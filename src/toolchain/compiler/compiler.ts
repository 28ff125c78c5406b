import { stringify } from 'smol-toml';
import type { Sources } from '../packages/sources.js';
import { CompileError } from '../support/errors.js';
import { type CallOptions, type CompilerReply, callCompiler } from './compiler-thread.js';

/** One package as the compiler sees it: every name already has its address. */
export interface CompilerPackage {
  name: string;
  edition: string;
  addresses: Record<string, string>;
  sources: Sources;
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
}

/** The compiler leaves 0x3 out of the dependency list unless the root package names it, and by an alias. */
const SUI_SYSTEM = 'SuiSystem';

/** Compiles the root package at the addresses given. Its modules come back in dependency order. */
export async function compile(input: CompilerInput): Promise<CompilerOutput> {
  // Any other intent moves the root package to 0x0, which the framework must not be.
  const { succeeded, output } = await callCompiler(
    'compile',
    toArguments(input, { compileIntent: 'publish', lintFlag: input.lint }),
  );
  if (!succeeded) throw new CompileError(input.root.name, output);
  const { modules, dependencies, digest, warnings } = JSON.parse(output) as CompilerOutput;
  return { modules, dependencies, digest, warnings };
}

/** Runs the root package's unit tests on Sui's own Move VM. */
export async function runUnitTests(input: CompilerInput, options: CallOptions): Promise<CompilerReply> {
  const { bridgeNatives } = await import('../testing/native-bridge.js');
  const bridge = bridgeNatives(input);
  return callCompiler('test_with_options', toArguments(bridge.input, {}), {
    ...options,
    onNativeCall: bridge.answer,
  });
}

/** What `Move.lock` records to notice that a manifest's dependencies changed. */
export async function manifestDigest(manifestText: string, environment: string): Promise<string> {
  return (await callCompiler('compute_manifest_digest_from_move_toml', [manifestText, null, environment]))
    .output;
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
