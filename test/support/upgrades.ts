import type { BuiltPackage } from '../../src/toolchain/index.js';
import { compileSources, type InlinePackage } from './move.js';
import type { Block, usePrograms } from './programs.js';

/** One version of a package on chain, usable as a dependency of the next package to compile. */
export interface Version extends InlinePackage {
  id: string;
  cap: string;
  publishedAt: { originalId: string; latestId: string };
}

export interface UpgradeChoices {
  policy?: number;
  dependencies?: Version[];
  /** Replaces parts of what was compiled. */
  tamper?: (built: BuiltPackage) => Partial<BuiltPackage>;
}

export function addUpgrade(tx: Block, from: Pick<Version, 'id' | 'cap'>, built: BuiltPackage, policy = 0) {
  const cap = tx.object(from.cap);
  const ticket = tx.call('0x2::package::authorize_upgrade', [
    cap,
    tx.pure.u8(policy),
    tx.pure.vector('u8', built.digest),
  ]);
  const receipt = tx.upgrade({
    modules: built.modules,
    dependencies: built.dependencies,
    package: from.id,
    ticket,
  });
  tx.call('0x2::package::commit_upgrade', [cap, receipt]);
}

/** Publishes and upgrades packages whose modules are given by name and body. */
export function upgradesOn({ node, run, failure }: ReturnType<typeof usePrograms>) {
  const sourcesOf = (name: string, bodies: Record<string, string>) =>
    Object.fromEntries(
      Object.entries(bodies).map(([module, body]) => [module, `module ${name}::${module};\n${body}`]),
    );
  const compile = async (from: Version, bodies: Record<string, string>, choices: UpgradeChoices = {}) => {
    const dependencies = choices.dependencies ?? from.dependencies;
    const inline = { name: from.name, sources: sourcesOf(from.name, bodies), dependencies };
    const built = await compileSources(inline);
    return { inline, built: { ...built, ...choices.tamper?.(built) } };
  };
  return {
    compile,
    async publish(
      name: string,
      bodies: Record<string, string>,
      dependencies: Version[] = [],
    ): Promise<Version> {
      const inline = { name, sources: sourcesOf(name, bodies), dependencies };
      const { packageId: id, upgradeCap: cap } = await node.publishBuilt(await compileSources(inline));
      return { ...inline, id, cap, publishedAt: { originalId: id, latestId: id } };
    },
    async upgrade(from: Version, bodies: Record<string, string>, choices: UpgradeChoices = {}) {
      const { inline, built } = await compile(from, bodies, choices);
      const response = await run((tx) => addUpgrade(tx, from, built, choices.policy));
      const id = response.objectChanges!.find((change) => change.type === 'published')!.packageId;
      return { ...inline, id, cap: from.cap, publishedAt: { ...from.publishedAt, latestId: id }, response };
    },
    async upgradeError(from: Version, bodies: Record<string, string>, choices: UpgradeChoices = {}) {
      const { built } = await compile(from, bodies, choices);
      return failure((tx) => addUpgrade(tx, from, built, choices.policy));
    },
  };
}
