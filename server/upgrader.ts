import { ownPart } from '../src/ledger/reader.js';
import { ControlError } from '../src/node/control-error.js';
import type { ChainNode } from '../src/node/node.js';
import { runSponsored } from '../src/node/own-transactions.js';
import { originalIdOf, packageVersions } from '../src/queries/packages.js';
import { type BuildOptions, Project, type PublishedAt } from '../src/toolchain/index.js';
import { ADDRESS_LENGTH, addressFromBytes, type ObjectId } from '../src/types/address.js';
import { frameworkType } from '../src/types/framework-types.js';
import { type MoveObject, owningAddress, type PackageObject, type SuiObject } from '../src/types/object.js';
import { canonicalType, typesEqual } from '../src/types/type-tag.js';
import { type Publication, publicationsOn, publishSource } from './publisher.js';
import { resolvePlainProgram } from './resolver/plain-program.js';
import { policyOf, upgradeCommands } from './resolver/upgrade.js';

export interface UpgradeSourceOptions extends BuildOptions {
  readonly packageId?: ObjectId;
}

function capOf({ ledger }: ChainNode, latest: PackageObject): MoveObject {
  const type = frameworkType('package', 'UpgradeCap');
  const isItsCap = (object: SuiObject): object is MoveObject =>
    object.kind === 'move' &&
    typesEqual(object.type, type) &&
    addressFromBytes(object.contents.subarray(ADDRESS_LENGTH, 2 * ADDRESS_LENGTH)) === latest.id;
  // A network has too many caps to go through, but the transaction that published a version wrote its cap.
  const cap =
    [...ownPart(ledger).objects.ofType(canonicalType(type))].find(isItsCap) ??
    ledger.fork?.objectsAround(latest.id).find(isItsCap);
  if (cap) return cap;
  throw new ControlError(
    `There is no UpgradeCap for ${latest.id}: the package is immutable, or its cap is wrapped in another object`,
  );
}

/** The dependencies that are still in the manifest, each at its newest version. */
function inherited(node: ChainNode, project: Project, earlier: PublishedAt): PublishedAt {
  const entries = project.dependencies.flatMap(({ name }) => {
    const given = earlier[name];
    const latest =
      given && packageVersions(node.ledger, typeof given === 'string' ? given : given.latestId).at(-1);
    return latest ? [[name, { originalId: originalIdOf(latest), latestId: latest.id }]] : [];
  });
  return Object.fromEntries(entries);
}

/** Upgrades the newest version of a package, as whoever holds its cap and under the cap's policy. */
export async function upgradeSource(
  node: ChainNode,
  dir: string,
  options: UpgradeSourceOptions,
): Promise<Publication> {
  const project = await Project.open(dir, { environment: options.environment });
  const { name } = project.root;
  const known = publicationsOn(node);
  const id = options.packageId ?? known.findLast((each) => each.name === name)?.packageId;
  if (id === undefined)
    throw new ControlError(`This node has published no package named ${name}. Give its packageId.`);
  const versions = await node.attempt(() => packageVersions(node.ledger, id));
  const latest = versions.at(-1);
  if (!latest) throw new ControlError(`${id} is not a package`);
  const cap = await node.attempt(() => capOf(node, latest));
  // Anyone may use a shared cap.
  const sender = owningAddress(cap.owner) ?? node.faucetAddress;
  const earlier = known.findLast(({ packageId }) => versions.some((version) => version.id === packageId));
  const publishedAt = {
    ...(await node.attempt(() => inherited(node, project, earlier?.publishedAt ?? {}))),
    ...options.publishedAt,
  };
  return publishSource(node, dir, sender, { ...options, publishedAt }, (built) => {
    const commands = upgradeCommands({ cap: cap.id, policy: policyOf(cap), packageId: latest.id, built }, 0);
    const record = runSponsored(node, sender, resolvePlainProgram(node, commands));
    return { packageId: (record.written.find(({ kind }) => kind === 'package') as SuiObject).id, record };
  });
}
