import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { long, PAGE_INFO, useShowcase } from './support.js';

const { node, showcase, call, ask, refusal, newItem } = useShowcase();
const holder = long('0xb0b');
const made = { item: '', digest: '', coins: [] as string[] };

beforeAll(async () => {
  made.item = await newItem(0);
  for (let round = 0; round < 6; round++) {
    const { digest } = await node.execute((tx) => {
      call(tx, 'add', [tx.object(made.item), tx.pure.u64(1)]);
      call(tx, 'tick', [tx.pure.u64(round * 3), tx.pure.u64(3)]);
      if (round === 0) call(tx, 'add_fields', [tx.object(made.item), tx.pure.u64(7)]);
    });
    made.digest = digest;
    made.coins.push((await node.fund(holder, 100 + (round % 3))).objectId);
    await node.fund(holder, 5, `${showcase.id}::showcase::${round % 3 ? 'Point' : 'Pair'}`);
  }
  await node.advanceEpoch(3);
});

const CONNECTIONS: Record<string, (page: string) => string> = {
  transactions: (page) => `list: transactions(${page} filter: { sentAddress: "${showcase.owner}" }) BODY`,
  events: (page) => `list: events(${page} filter: { type: "${showcase.id}" }) BODY`,
  checkpoints: (page) => `list: checkpoints(${page}) BODY`,
  epochs: (page) => `list: epochs(${page}) BODY`,
  packages: (page) => `list: packages(${page}) BODY`,
  versions: (page) => `list: objectVersions(${page} address: "${made.item}") BODY`,
  'objects by type': (page) =>
    `list: objects(${page} filter: { type: "0x2::coin::Coin<${showcase.id}::showcase::Point>" }) BODY`,
  'owned objects': (page) => `address(address: "${holder}") { list: objects(${page}) BODY }`,
  balances: (page) => `address(address: "${holder}") { list: balances(${page}) BODY }`,
  'dynamic fields': (page) => `address(address: "${made.item}") { list: dynamicFields(${page}) BODY }`,
  modules: (page) => `package(address: "0x1") { list: modules(${page}) BODY }`,
  'events of a transaction': (page) =>
    `transactionEffects(digest: "${made.digest}") { list: events(${page}) BODY }`,
};

async function pageOf(name: string, page: object) {
  const args = Object.entries(page).map(([key, value]) => `${key}: ${JSON.stringify(value ?? null)}`);
  const data = await ask(
    `{ ${CONNECTIONS[name](args.join(' ')).replace('BODY', `{ edges { cursor } ${PAGE_INFO} }`)} }`,
  );
  const { edges, pageInfo } = data.list ?? (Object.values(data)[0] as any).list;
  return { cursors: edges.map(({ cursor }: any) => cursor) as string[], ...pageInfo };
}

describe('a connection', () => {
  it.each(Object.keys(CONNECTIONS))('of %s gives the slice that Relay defines', async (name) => {
    const { cursors: all, hasNextPage } = await pageOf(name, { first: 50 });
    expect([all.length > 2, hasNextPage]).toEqual([true, false]);
    const place = fc.option(fc.nat(all.length - 1), { nil: undefined, freq: 3 });
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom('first', 'last'),
        fc.integer({ min: 1, max: 5 }),
        place,
        place,
        async (end, size, after, before) => {
          const between = all.slice((after ?? -1) + 1, before);
          const cursors = end === 'first' ? between.slice(0, size) : between.slice(-size);
          expect(await pageOf(name, { [end]: size, after: all[after!], before: all[before!] })).toEqual({
            cursors,
            startCursor: cursors[0] ?? null,
            endCursor: cursors.at(-1) ?? null,
            hasPreviousPage: cursors.length > 0 && cursors[0] !== all[0],
            hasNextPage: cursors.length > 0 && cursors.at(-1) !== all.at(-1),
          });
        },
      ),
      { seed: 5, numRuns: 20 },
    );
  });

  it('holds 20 items unless asked, and at most 50', async () => {
    const { package: framework } = await ask('{ package(address: "0x2") { modules { nodes { name } } } }');
    expect(framework.modules.nodes).toHaveLength(20);
    expect(await refusal('{ checkpoints(last: 51) { nodes { digest } } }')).toEqual([
      'GRAPHQL_VALIDATION_FAILED',
      'Page size is too large: 51 > 50',
    ]);
  });

  it('lists an owner’s coins from the largest down', async () => {
    const { address } = await ask(
      `{ address(address: "${holder}") { objects(filter: { type: "0x2::coin::Coin<0x2::sui::SUI>" }) { nodes { contents { json } } } } }`,
    );
    expect(address.objects.nodes.map(({ contents }: any) => contents.json.balance)).toEqual([
      '102',
      '102',
      '101',
      '101',
      '100',
      '100',
    ]);
  });

  it('is empty after a cursor that its filter leaves out', async () => {
    const genesis = (await ask(`{ transactions(first: 1) { ${PAGE_INFO} } }`)).transactions.pageInfo
      .endCursor;
    expect((await pageOf('transactions', { after: genesis })).cursors).toEqual([]);
  });

  it.each([
    [
      'first: 1, last: 1',
      'BAD_USER_INPUT',
      "Cannot provide both 'first' and 'last' parameters for connection",
    ],
    ['first: -1', undefined, 'Failed to parse "Int": Invalid number'],
    ['after: "!"', undefined, 'Failed to parse "String": Invalid Base64'],
    [`after: "${btoa('{')}"`, undefined, 'Failed to parse "String": Invalid JSON'],
    [`before: "${btoa('"name"')}"`, undefined, 'Failed to parse "String": Not a cursor of this connection'],
  ])('refuses %s', async (page, code, message) => {
    expect(await refusal(`{ checkpoints(${page}) { nodes { digest } } }`)).toEqual([code, message]);
  });
});
