import type { Transaction, TransactionArgument } from '@mysten/sui/transactions';
import { beforeAll } from 'vitest';
import { compileFixture } from '../support/move.js';
import type { TestNode } from '../support/node.js';

/** Publishes test/packages/showcase as account 0. */
export async function publishShowcase(node: TestNode) {
  const published = await node.publishBuilt(await compileFixture('test/packages/showcase'));
  const { packageId } = published;
  const type = (name: string) => `${packageId}::showcase::${name}`;
  const call = (tx: Transaction, name: string, ...args: TransactionArgument[]) =>
    tx.moveCall({ target: type(name), arguments: args });
  const keep = (build: (tx: Transaction) => any, owner = node.accounts[0].address) =>
    node.execute((tx) => tx.transferObjects([build(tx)], owner));
  return {
    packageId,
    published,
    publisher: published.createdId('::package::Publisher'),
    type,
    call,
    keep,
    newSample: async () => (await keep((tx) => call(tx, 'sample'))).createdId('::Sample'),
    newItem: async (value = 1, owner?: string) =>
      (await keep((tx) => call(tx, 'item', tx.pure.u64(value)), owner)).createdId('::Item'),
    tick: (first: number, count: number, signer = node.signers[0]) =>
      node.execute((tx) => call(tx, 'tick', tx.pure.u64(first), tx.pure.u64(count)), signer),
  };
}

export type Showcase = Awaited<ReturnType<typeof publishShowcase>>;

export function useShowcase(node: TestNode): Showcase {
  const showcase = {} as Showcase;
  beforeAll(async () => void Object.assign(showcase, await publishShowcase(node)));
  return showcase;
}

export function long(address: string): string {
  return `0x${address.slice(2).padStart(64, '0')}`;
}

/** A digest that nothing has. */
export const UNKNOWN_DIGEST = '4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi';

/** Follows `nextCursor` to the end. */
export async function allPages<Item>(
  read: (cursor: any) => Promise<{ data: Item[]; nextCursor?: unknown; hasNextPage: boolean }>,
) {
  const items: Item[] = [];
  for (let page = await read(null); ; page = await read(page.nextCursor)) {
    items.push(...page.data);
    if (!page.hasNextPage) return items;
  }
}
