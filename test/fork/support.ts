import { rmSync } from 'node:fs';
import type { Transaction, TransactionArgument } from '@mysten/sui/transactions';
import { afterAll, afterEach, beforeAll, onTestFinished, vi } from 'vitest';
import type { NodeOptions } from '../../server/index.js';
import { fieldsOf } from '../support/counter.js';
import { compileFixture, temporaryFolder } from '../support/move.js';
import { startTestNode, type TestNode } from '../support/node.js';
import { type Gateway, startGateway } from './gateway.js';

export const START = Date.UTC(2030, 0, 1);
export const STILL = { startTime: START, frozenClock: true } as const;

/** Publishes `test/packages/depot` as account 0, and fills its depot with ten entries of each kind. */
export async function stock(node: TestNode) {
  const published = await node.publishBuilt(await compileFixture('test/packages/depot'));
  const { packageId } = published;
  const id = published.createdId('::depot::Depot');
  const call = (tx: Transaction, name: string, ...args: (TransactionArgument | string | number)[]) =>
    tx.moveCall({
      target: `${packageId}::depot::${name}`,
      arguments: args.map((each) =>
        typeof each === 'number' ? tx.pure.u64(each) : typeof each === 'string' ? tx.object(each) : each,
      ),
    });
  await node.execute((tx) => {
    for (let key = 0; key < 10; key++) {
      call(tx, 'put', id, key, 100 + key);
      call(tx, 'add_thing', id, key, 200 + key);
      call(tx, 'shelve', id, key, call(tx, 'make', 300 + key));
    }
  });
  const { numbers, things, items } = await fieldsOf(node, id);
  return {
    packageId,
    id,
    call,
    publication: published.digest,
    upgradeCap: published.upgradeCap,
    treasury: published.createdId('::TreasuryCap'),
    denyCap: published.createdId('::DenyCapV2'),
    gold: `${packageId}::gold::GOLD`,
    itemType: `${packageId}::depot::Item`,
    tables: [numbers, things, items].map(({ fields }) => fields.id.id as string),
    count: (keys: number[]) => (tx: Transaction) => call(tx, 'count', id, tx.pure.vector('u64', keys)),
    /** Resolves to the IDs of new items. */
    async give(on: TestNode, owner: string, count = 1) {
      const { effects } = await on.execute((tx) =>
        tx.transferObjects(
          Array.from({ length: count }, (_, index) => call(tx, 'make', index)),
          owner,
        ),
      );
      return effects!.created!.map(({ reference }) => reference.objectId);
    },
  };
}

export type Depot = Awaited<ReturnType<typeof stock>>;

export function folderForTest() {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A stocked upstream behind a gateway, for the tests of a file. Its members exist once the tests run. */
export function useNetwork(options: NodeOptions = {}) {
  const network = {
    upstream: {} as TestNode,
    gateway: {} as Gateway,
    depot: {} as Depot,
    warnings: [] as string[],
    /** With a cache of its own unless one is given. It is closed when the test ends. */
    async fork(own: NodeOptions = {}) {
      const node = await startTestNode({
        fork: network.gateway.url,
        forkCache: own.forkCache ?? folderForTest(),
        framework: undefined,
        frozenClock: true,
        ...own,
      });
      onTestFinished(() => node.close());
      return node;
    },
  };
  beforeAll(async () => {
    vi.spyOn(process, 'emitWarning').mockImplementation((text) => void network.warnings.push(String(text)));
    network.upstream = await startTestNode({ ...STILL, ...options });
    network.gateway = await startGateway(network.upstream);
    network.depot = await stock(network.upstream);
  });
  afterEach(() => {
    network.gateway.restore();
    network.warnings.length = 0;
  });
  afterAll(async () => {
    await network.upstream.close();
    await network.gateway.close();
  });
  return network;
}

export async function graphql(node: TestNode, query: string): Promise<any> {
  return (await fetch(node.graphqlUrl, { method: 'POST', body: JSON.stringify({ query }) })).json();
}
