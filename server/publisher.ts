import { realpathSync } from 'node:fs';
import { ownPart } from '../src/ledger/reader.js';
import type { TransactionRecord } from '../src/ledger/records.js';
import type { ChainNode } from '../src/node/node.js';
import { publishCode } from '../src/node/own-transactions.js';
import { originalIdOf } from '../src/queries/packages.js';
import {
  type BuildOptions,
  type BuiltPackage,
  type ForkedNetwork,
  type PublishedAt,
  type PublishOne,
  publishPackage,
} from '../src/toolchain/index.js';
import type { Address, ObjectId } from '../src/types/address.js';
import type { PackageObject } from '../src/types/object.js';

export interface Publication {
  /** From the package's manifest. */
  readonly name: string;
  readonly packageId: ObjectId;
  readonly record: TransactionRecord;
  /** The package and its dependencies, by name. */
  readonly publishedAt: PublishedAt;
}

type SendCode = (built: BuiltPackage) => Pick<Publication, 'packageId' | 'record'>;

/** What each node has published from source, by folder and digest, the newest last. */
const publications = new WeakMap<ChainNode, Map<string, Publication>>();

/** Leaves out what a revert has taken away. */
export function publicationsOn(node: ChainNode): Publication[] {
  return [...(publications.get(node)?.values() ?? [])].filter(({ packageId }) =>
    ownPart(node.ledger).getObject(packageId),
  );
}

function forkedNetwork(node: ChainNode): ForkedNetwork | undefined {
  return (
    node.ledger.fork && {
      chainId: node.chainId,
      async linksOf(id) {
        const object = await node.attempt(() => node.ledger.getObject(id));
        return object?.kind === 'package' ? [...object.linkage.keys()] : undefined;
      },
    }
  );
}

/**
 * Compiles and publishes a package, each time anew, or hands its code to `sendRoot`. A dependency that is already
 * on the chain, unchanged, is linked and not published again, so that packages which share it share its types.
 */
export async function publishSource(
  node: ChainNode,
  dir: string,
  sender: Address,
  options: BuildOptions = {},
  sendRoot?: SendCode,
): Promise<Publication> {
  const earlier = publications.get(node) ?? new Map<string, Publication>();
  publications.set(node, earlier);
  const publishedAt: PublishedAt = {};
  let last: Publication | undefined;
  const publishOne: PublishOne = async (built, source) => {
    const folder = realpathSync(source.dir);
    const isRoot = folder === realpathSync(dir);
    const key = `${built.digest} ${folder}`;
    last = earlier.get(key);
    if (!last || isRoot || !ownPart(node.ledger).getObject(last.packageId)) {
      const sent = await node.attempt(() =>
        isRoot && sendRoot ? sendRoot(built) : publishCode(node, sender, built),
      );
      last = { name: source.name, ...sent, publishedAt };
      earlier.delete(key);
      earlier.set(key, last);
    }
    const latestId = last.packageId;
    return { originalId: originalIdOf(node.ledger.getObject(latestId) as PackageObject), latestId };
  };
  Object.assign(
    publishedAt,
    (await publishPackage(dir, publishOne, options, forkedNetwork(node))).publishedAt,
  );
  return { ...(last as Publication), publishedAt: { ...publishedAt } };
}
