import { type Address, type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { packageDigest } from '../../types/package-digest.js';
import type { CompilerInput, CompilerOutput } from '../compiler/compiler.js';
import { inDependencyOrder, type SourcePackage } from '../packages/package-graph.js';
import { CompileError, ToolchainError } from '../support/errors.js';
import { link, type Publication, placeholderAddress, publicationAt } from './link.js';
import { recordSource } from './record-source.js';
import { compileRelocated } from './relocation.js';
import { declaredNeeds, usedDependencies } from './tree-shaking.js';

/** What `sui move build --dump-bytecode-as-base64` prints, and what a Publish or an Upgrade command takes. */
export interface BuiltPackage {
  /** In base64, each after the modules it uses. */
  modules: string[];
  dependencies: ObjectId[];
  digest: number[];
}

export interface CompileOptions {
  /** Puts the modules of unpublished dependencies into the package itself. */
  withUnpublishedDependencies?: boolean;
  /** Unless it is `false`, the dependency list holds only what the bytecode needs. */
  treeShaking?: boolean;
  /** The Sui CLI runs `default`, or `all` with `--lint`. Without it no linter runs. */
  lint?: CompilerInput['lint'];
  warningsAreErrors?: boolean;
  /** Receives the compiler's warnings and ours. Without it nothing is printed. */
  onWarning?: (text: string) => void;
}

/** `needs` is known for a package that was published just now, or that a node can be asked about. */
export type Publications = Map<SourcePackage, Publication & { needs?: () => Promise<readonly ObjectId[]> }>;

/** A package graph in dependency order, and where its published packages are. The rest get placeholders. */
export interface Linkage {
  graph: SourcePackage[];
  publications: Publications;
}

/** Compiles one package of the graph. Its dependency list is complete. */
export async function compileAt(
  address: Address,
  target: SourcePackage,
  linkage: Linkage,
  options: CompileOptions,
): Promise<Omit<CompilerOutput, 'digest'>> {
  const input = link(target, linkage.graph, 'build', (current) =>
    current === target ? publicationAt(address) : publicationIn(linkage, current, options),
  );
  const output = await compileRelocated(options.lint ? { ...input, lint: options.lint } : input);
  if (output.warnings && options.warningsAreErrors)
    throw new CompileError(
      target.name,
      output.warnings.replace(/^warning\[W/gm, 'error[E').replace(/^warning\[Lint W/gm, 'error[Lint E'),
    );
  if (output.warnings) options.onWarning?.(output.warnings.trimEnd());
  recordSource([output], inDependencyOrder(target));
  return output;
}

/** Builds one package of the graph at address 0x0, ready to be published or to upgrade an earlier version. */
export async function buildForPublishing(
  target: SourcePackage,
  linkage: Linkage,
  options: CompileOptions,
): Promise<BuiltPackage> {
  const { withUnpublishedDependencies, treeShaking = true } = options;
  const publicationOf = (current: SourcePackage): Publication => publicationIn(linkage, current, options);
  const beneath = inDependencyOrder(target).slice(0, -1);
  const included = beneath.filter((current) => publicationOf(current).originalId === ZERO_ADDRESS);
  const output = await compileAt(ZERO_ADDRESS, target, linkage, options);
  const outputs: (typeof output)[] = [];
  // The compiler hands out only the modules of its root package.
  for (const current of included)
    outputs.push(await compileAt(ZERO_ADDRESS, current, linkage, { withUnpublishedDependencies }));
  outputs.push(output);
  if (included.length > 0) recordSource(outputs, inDependencyOrder(target));
  const modules = outputs.flatMap((each) => each.modules);
  if (modules.length === 0) {
    throw new ToolchainError(
      `${target.name} has no module to publish in the sources folder of ${target.dir}`,
    );
  }

  const bytecode = modules.map((module) => Buffer.from(module, 'base64'));
  const linked = beneath
    .filter((current) => !included.includes(current))
    .map((current) => ({
      needs: async () => declaredNeeds(current, publicationOf),
      ...publicationOf(current),
    }));
  const used = treeShaking ? await usedDependencies(bytecode, linked) : undefined;
  const dependencies = output.dependencies.filter((id) => used?.has(id) ?? true);
  return { modules, dependencies, digest: [...packageDigest(bytecode, dependencies)] };
}

function publicationIn(
  { publications }: Linkage,
  current: SourcePackage,
  options: CompileOptions,
): Publication {
  return (
    publications.get(current) ??
    publicationAt(options.withUnpublishedDependencies ? ZERO_ADDRESS : placeholderAddress(current))
  );
}
