import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { useNode } from '../support/node.js';
import { graphqlOf } from './support.js';

const node = useNode();
const { ask, reply, refusal, client } = graphqlOf(node);
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join(' ');
const invalid = (message: string | RegExp) => [
  'GRAPHQL_VALIDATION_FAILED',
  typeof message === 'string' ? message : expect.stringMatching(message),
];

describe('a request', () => {
  it.each([
    ['{', /^The body is not JSON/],
    ['[{"query":"{ chainIdentifier }"}]', /^Batch requests are not supported$/],
    ['{"query":5}', /needs a "query"/],
    ['{"query":"{ chainIdentifier }","variables":[]}', /"variables" must be an object/],
  ])('with the body %s is a bad request', async (body, message) => {
    const response = await fetch(node.graphqlUrl, { method: 'POST', body });
    expect([response.status, await response.json()]).toMatchObject([
      400,
      { errors: [{ message: expect.stringMatching(message) }] },
    ]);
  });

  it.each([
    ['{ epoch {', 'GRAPHQL_PARSE_FAILED', /Syntax Error/],
    ['{ weather }', 'GRAPHQL_VALIDATION_FAILED', /weather/],
    ['{ a: chainIdentifier a: __typename }', 'GRAPHQL_VALIDATION_FAILED', /different fields/],
    [
      'query A { chainIdentifier } query B { chainIdentifier }',
      'GRAPHQL_VALIDATION_FAILED',
      /^Operation name required/,
    ],
    ['subscription { checkpoints }', 'GRAPHQL_VALIDATION_FAILED', /^subscription not supported$/],
    ['{ epoch(epochId: "1") { epochId } }', undefined, /^Failed to parse "UInt53"/],
    [
      '{ address(address: "2") { address } }',
      undefined,
      /^Failed to parse "SuiAddress": Missing '0x' prefix/,
    ],
    ['{ address(address: "0x2g") { address } }', undefined, /Invalid hexadecimal character at offset 3$/],
    ['{ transaction(digest: "abc") { digest } }', undefined, /Expected digest to be 32B, but got 3B$/],
    ['{ address { address } }', 'BAD_USER_INPUT', /^Exactly one of `address` or `name`/],
  ])('%s is refused', async (query, code, message) => {
    expect(await refusal(query)).toEqual([code, expect.stringMatching(message)]);
  });

  it('keeps the fields that succeed beside one that fails', async () => {
    expect(await reply('{ epoch { epochId } object(address: "x") { version } }')).toMatchObject({
      data: { epoch: { epochId: 0 }, object: null },
      errors: [{ path: ['object'], locations: [{ line: 1, column: 21 }] }],
    });
  });

  it('may give one name to fields of different types in a union', async () => {
    const { transactions } = await ask(`{ transactions(first: 1) { nodes { kind { __typename
      ... on ConsensusCommitPrologueTransaction { epoch { epochId } } ... on RandomnessStateUpdateTransaction { epoch } } } } }`);
    expect(transactions.nodes).toEqual([{ kind: { __typename: 'GenesisTransaction' } }]);
  });
});

describe('the limits', () => {
  it('are those that serviceConfig reports', async () => {
    const { serviceConfig } =
      await ask(`{ serviceConfig { maxQueryDepth maxQueryNodes maxQueryPayloadSize maxTransactionPayloadSize
      maxPageSize(type: "TransactionEffects", field: "objectChanges") defaultPageSize(type: "Query", field: "epoch") } }`);
    expect(serviceConfig).toEqual({
      maxQueryDepth: 20,
      maxQueryNodes: 300,
      maxQueryPayloadSize: 5000,
      maxTransactionPayloadSize: 174_763,
      maxPageSize: 1024,
      defaultPageSize: null,
    });
  });

  it('allow 20 levels, counting fragments', async () => {
    const nested = (inner: string) =>
      `{ address(address: "0x1") { ${'addressAt { '.repeat(18)} ${inner} ${'} '.repeat(18)} } }`;
    await ask(nested('address'));
    expect(await refusal(nested('... on Address { address }'))).toEqual(invalid('Query nesting is over 20'));
    expect(await refusal('{ ...Loop } fragment Loop on Query { ...Loop }')).toEqual(
      invalid('Query nesting is over 20'),
    );
  });

  it('allow 300 nodes, counting aliases and each spread of a fragment', async () => {
    const aliases = (count: number) => `{ epoch { ${times(count, (index) => `a${index}:id`)} } }`;
    expect(Object.keys((await ask(aliases(299))).epoch)).toHaveLength(299);
    expect(await refusal(aliases(300))).toEqual(invalid('Query has over 300 nodes'));
    const doubling = times(
      18,
      (level) => `fragment F${level} on Query { ...F${level + 1} ...F${level + 1} }`,
    );
    expect(await refusal(`{ ...F0 } ${doubling} fragment F18 on Query { chainIdentifier }`)).toEqual(
      invalid('Query has over 300 nodes'),
    );
  });

  it('refuse a query whose answer could be too large', async () => {
    const pages = `{ ${'transactions(first: 50) { nodes { sender { '.repeat(4)} address ${'} } } '.repeat(4)} }`;
    expect(await refusal(pages)).toEqual(invalid(/^Query is estimated to produce over 1000000 output nodes/));
    const wide = `{ __schema { types { fields { type { fields { ${times(50, (index) => `a${index}: description`)} } } } } } }`;
    expect(await refusal(wide)).toEqual(invalid(/^Query is estimated to produce over/));
    const keys = Array.from({ length: 201 }, () => 0);
    expect(
      await refusal('query ($keys: [UInt53!]!) { multiGetEpochs(keys: $keys) { epochId } }', { keys }),
    ).toEqual(invalid('Too many keys supplied to multi-get: 201 > 200'));
  });

  it('stop an answer that does grow too large', async () => {
    const keys = Array.from({ length: 200 }, () => ({ address: '0x2' }));
    const copies = `query ($keys: [ObjectKey!]!) { multiGetObjects(keys: $keys) { ${times(20, (index) => `a${index}: objectBcs`)} } }`;
    expect(await refusal(copies, { keys })).toEqual([
      'RESOURCE_EXHAUSTED',
      expect.stringMatching(/^The reply would hold more than/),
    ]);
    const failing = `query ($keys: [ObjectKey!]!) { multiGetObjects(keys: $keys) { ${times(6, (index) => `a${index}: balance(coinType: "") { totalBalance }`)} } }`;
    expect(await refusal(failing, { keys })).toEqual(['RESOURCE_EXHAUSTED', 'More than 1000 fields failed']);
  });

  it('stop a query that runs for over 40 seconds', async () => {
    let now = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
      now += 15_000;
      return now;
    });
    onTestFinished(() => clock.mockRestore());
    const fields = (count: number) => `{ ${times(count, (index) => `a${index}: chainIdentifier`)} }`;
    await ask(fields(2));
    expect(await refusal(fields(3))).toEqual(['REQUEST_TIMEOUT', 'Query timed out after 40.00s']);
  });

  it('count a transaction apart from the query', async () => {
    expect(await refusal(`{ chainIdentifier } # ${'x'.repeat(5000)}`)).toEqual(
      invalid(/^Query payload too large: \d+B > 5000B$/),
    );
    const execute =
      'mutation ($bytes: Base64!) { executeTransaction(transactionDataBcs: $bytes, signatures: []) { effects { status } } }';
    const sending = (length: number) => refusal(execute, { bytes: 'A'.repeat(length) });
    expect(await sending(170_000)).toEqual(['BAD_USER_INPUT', expect.stringMatching(/^Invalid BCS-encoded/)]);
    expect(await sending(176_000)).toEqual(invalid('Transaction payload exceeded limit of 174763B'));
    expect(await sending(200_000)).toEqual(invalid(/^Request too large \d+B > 179763B$/));
  });

  it('allow 21 reads that Sui cannot batch', async () => {
    const lists = (count: number) =>
      `{ ${times(count, (index) => `a${index}: events { nodes { timestamp } }`)} }`;
    await ask(lists(21));
    expect(await refusal(lists(22))).toEqual([
      'RESOURCE_EXHAUSTED',
      expect.stringMatching(/^Exceeded the maximum number \(21\)/),
    ]);
  });

  it('refuse nesting that is deeper than the stack', async () => {
    expect(await refusal(`${'{a'.repeat(50_000)}${'}'.repeat(50_000)}`)).toEqual([
      'GRAPHQL_PARSE_FAILED',
      'The request is nested too deeply',
    ]);
    const query = 'query ($t: JSON!) { simulateTransaction(transaction: $t) { effects { status } } }';
    const body = `{"query":"${query}","variables":{"t":${'['.repeat(80_000)}${']'.repeat(80_000)}}}`;
    expect(await (await fetch(node.graphqlUrl, { method: 'POST', body })).json()).toMatchObject({
      errors: [{ message: 'The request is nested too deeply' }],
    });
  });
});

describe('a fault', () => {
  afterEach(() => node.clearFaults());

  it('fails the root field that it names, once', async () => {
    await node.injectFault({ method: 'epoch', error: 'Try again' });
    const query = '{ now: epoch { epochId } checkpoint(sequenceNumber: 0) { sequenceNumber } }';
    expect(await reply(query)).toMatchObject({
      data: { now: null, checkpoint: { sequenceNumber: 0 } },
      errors: [{ message: 'Try again', path: ['now'], extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
    });
    await ask(query);
  });

  it('for a JSON-RPC method meets the query that stands for it, and no other', async () => {
    await node.injectFault({ method: 'suix_getBalance', error: 'Busy' });
    await client().listBalances({ owner: '0x1' });
    await ask(
      '{ address(address: "0x1") { address balance(coinType: "u8") @skip(if: true) { totalBalance } } }',
    );
    await expect(client().getBalance({ owner: '0x1' })).rejects.toThrow('Busy');
  });

  it('drops the connection', async () => {
    await node.injectFault({ method: 'chainIdentifier', drop: true });
    await expect(reply('{ chainIdentifier }')).rejects.toThrow('fetch failed');
  });
});
