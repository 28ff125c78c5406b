import * as sortedBtree from 'sorted-btree';
import { bulkLoad } from 'sorted-btree/extended/bulkLoad.js';

type BTreeClass = typeof sortedBtree.default.default;
// The package is CommonJS, and Node and bundlers disagree on where its default export lands.
const exported: { default?: BTreeClass } = sortedBtree.default;

export const BTree: BTreeClass = exported.default ?? (exported as BTreeClass);
export type BTree<Key, Value> = InstanceType<typeof BTree<Key, Value>>;

const NODE_SIZE = 32;

export function treeOfSorted<Key, Value>(
  keys: Key[],
  values: Value[],
  order: (left: Key, right: Key) => number,
): BTree<Key, Value> {
  return bulkLoad(keys, values, NODE_SIZE, order) as unknown as BTree<Key, Value>;
}
