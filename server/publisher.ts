import { realpathSync } from 'node:fs';
import type { TransactionRecord } from '../src/ledger/records.js';
import type { ChainNode } from '../src/node/node.js';
import { publishCode } from '../src/node/own-transactions.js';
import {
  type BuildOptions,
  type PublishedAt,
  type PublishOne,
  publishPackage,
} from '../src/toolchain/index.js';
import type { Address, ObjectId } from '../src/types/address.js';

export interface Publication {
  /** From the package's manifest. */
  readonly name: string;
  readonly packageId: ObjectId;
  readonly record: TransactionRecord;
  /** The package and its dependencies, by name. */
  readonly publishedAt: PublishedAt;
}

/** What each node has published from source, by folder and digest. */
const publications = new WeakMap<ChainNode, Map<string, Omit<Publication, 'publishedAt'>>>();

/**
 * Compiles and publishes a package, each time anew. A dependency that is already on the chain,
 * unchanged, is linked and not published again, so that packages which share it share its types.
 */
export async function publishSource(
  node: ChainNode,
  dir: string,
  sender: Address,
  options: BuildOptions = {},
): Promise<Publication> {
  const earlier = publications.get(node) ?? new Map();
  publications.set(node, earlier);
  let last: Omit<Publication, 'publishedAt'> | undefined;
  const publishOne: PublishOne = async (built, source) => {
    const folder = realpathSync(source.dir);
    const key = `${built.digest} ${folder}`;
    last = earlier.get(key);
    // A revert may have taken the earlier one away.
    if (!last || folder === realpathSync(dir) || !node.ledger.getObject(last.packageId)) {
      last = { name: source.name, ...publishCode(node, sender, built) };
      earlier.set(key, last);
    }
    return last.packageId;
  };
  const { publishedAt } = await publishPackage(dir, publishOne, options);
  return { ...(last as Publication), publishedAt };
}
