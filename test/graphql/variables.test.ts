// The rules are those of async-graphql 7, which serves Sui's GraphQL.
import { describe, expect, it } from 'vitest';
import { useNode } from '../support/node.js';
import { graphqlOf, long } from './support.js';

const node = useNode();
const { ask, refusal } = graphqlOf(node);

describe('a variable', () => {
  it.each(['String!', 'String', 'SuiAddress', 'Int!', '[ObjectKey!]'])(
    'declared as %s fills an address',
    async (type) => {
      const query = `query ($a: ${type}) { object(address: $a) { address } }`;
      expect(await ask(query, { a: '0x5' })).toEqual({ object: { address: long('0x5') } });
    },
  );

  it('fills places of several types, in fragments, lists and input objects', async () => {
    const data = await ask(
      `query ($n: BigInt!, $key: String!, $id: ID = "0x6") { ...Head
        checkpoints(first: $n) { nodes { sequenceNumber } }
        multiGetObjects(keys: $key) { address }
        listed: multiGetObjects(keys: [$key, { address: $id }]) { address } }
      fragment Head on Query { checkpoint(sequenceNumber: $n) { sequenceNumber } }`,
      { n: 1, key: { address: '0x5' } },
    );
    expect(data).toEqual({
      checkpoint: { sequenceNumber: 1 },
      checkpoints: { nodes: [{ sequenceNumber: 0 }] },
      multiGetObjects: [{ address: long('0x5') }],
      listed: [{ address: long('0x5') }, { address: long('0x6') }],
    });
  });

  it('declared as required may be null where null is allowed', async () => {
    const query = 'query ($e: UInt53!) { epoch(epochId: $e) { epochId } }';
    expect(await ask(query, { e: null })).toEqual({ epoch: { epochId: 0 } });
  });

  it('names a member of an enum as a string, as a literal may', async () => {
    const data = await ask(
      `query ($kind: String!) { a: transactions(first: 1, filter: { kind: $kind }) { nodes { kind { __typename } } }
        b: transactions(first: 1, filter: { kind: "SYSTEM_TX" }) { nodes { kind { __typename } } } }`,
      { kind: 'SYSTEM_TX' },
    );
    const genesis = { nodes: [{ kind: { __typename: 'GenesisTransaction' } }] };
    expect(data).toEqual({ a: genesis, b: genesis });
  });

  it.each([
    ['query ($n: String!) { checkpoints(first: $n) { nodes { digest } } }', { n: '1' }, /\$n.*Int/],
    ['query ($a: String) { object(address: $a) { address } }', {}, /"address" of required type/],
    ['query ($a: String) { object(address: $a) { address } }', { a: null }, /must not be null/],
    ['query ($e: Int!) { epoch(epochId: $e) { epochId } }', {}, /^Variable e is not defined\.$/],
    ['query ($e: Int! = 0) { epoch(epochId: $e) { epochId } }', {}, /can't have a default value/],
    ['query ($e: Number) { epoch(epochId: $e) { epochId } }', {}, /Unknown type "Number"/],
    ['query ($e: Int) { chainIdentifier }', {}, /never used/],
  ])('in %s with %j is refused', async (query, variables, message) => {
    expect(await refusal(query, variables)).toEqual([
      'GRAPHQL_VALIDATION_FAILED',
      expect.stringMatching(message),
    ]);
  });
});
