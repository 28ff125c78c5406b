import { SuiGraphQLClient } from '@mysten/sui/graphql';
import type { Transaction } from '@mysten/sui/transactions';
import { normalizeSuiAddress } from '@mysten/sui/utils';
import { beforeAll, expect } from 'vitest';
import type { NodeOptions } from '../../server/index.js';
import { compileFixture } from '../support/move.js';
import { type TestNode, useNode } from '../support/node.js';

export const long = normalizeSuiAddress;
export const SUI = `${long('0x2')}::sui::SUI`;
export const PAGE_INFO = 'pageInfo { hasPreviousPage hasNextPage startCursor endCursor }';

export function graphqlOf(node: TestNode) {
  const client = () => new SuiGraphQLClient({ network: 'localnet', url: node.graphqlUrl });
  const reply = (query: string, variables = {}): Promise<{ data: any; errors?: any[] }> =>
    client().query({ query, variables }) as any;
  return {
    client,
    reply,
    /** The data of a query that must succeed. */
    async ask(query: string, variables = {}) {
      const { data, errors } = await reply(query, variables);
      expect(errors).toBeUndefined();
      return data;
    },
    /** The code and message of a query's only error. */
    async refusal(query: string, variables = {}) {
      const { errors } = await reply(query, variables);
      expect(errors).toHaveLength(1);
      return [errors![0].extensions?.code, errors![0].message];
    },
  };
}

/** A node on which account 0 has published the showcase package. */
export function useShowcase(options: NodeOptions = {}) {
  const node = useNode(options);
  const showcase = { id: '', upgradeCap: '', publisher: '', owner: '', digest: '' };
  beforeAll(async () => {
    const published = await node.publishBuilt(await compileFixture('test/packages/showcase'));
    showcase.id = published.packageId;
    showcase.upgradeCap = published.upgradeCap;
    showcase.publisher = published.createdId('::package::Publisher');
    showcase.owner = node.accounts[0].address;
    showcase.digest = published.digest;
  });
  const call = (tx: Transaction, name: string, args: any[] = [], typeArguments: string[] = []) =>
    tx.moveCall({ target: `${showcase.id}::showcase::${name}`, arguments: args, typeArguments });
  return {
    node,
    showcase,
    call,
    ...graphqlOf(node),
    latestCheckpoint: async () => Number(await node.client.getLatestCheckpointSequenceNumber()),
    async newItem(value: number, recipient = showcase.owner) {
      const made = await node.execute((tx) =>
        tx.transferObjects([call(tx, 'item', [tx.pure.u64(value)])], recipient),
      );
      return made.createdId('::Item');
    },
    async newSample() {
      const made = await node.execute((tx) => tx.transferObjects([call(tx, 'sample')], showcase.owner));
      return made.createdId('::Sample');
    },
    versionOf: async (id: string) => Number((await node.client.getObject({ id })).data!.version),
  };
}
