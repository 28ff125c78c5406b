import * as sortedBtree from 'sorted-btree';

type BTreeClass = typeof sortedBtree.default.default;
// The package is CommonJS, and Node and bundlers disagree on where its default export lands.
const exported: { default?: BTreeClass } = sortedBtree.default;

export const BTree: BTreeClass = exported.default ?? (exported as BTreeClass);
export type BTree<Key, Value> = InstanceType<typeof BTree<Key, Value>>;
