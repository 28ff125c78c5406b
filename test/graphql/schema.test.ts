import { readFileSync } from 'node:fs';
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import {
  buildClientSchema,
  buildSchema,
  type GraphQLNamedType,
  getIntrospectionQuery,
  getNamedType,
  isInputObjectType,
  isObjectType,
  printSchema,
} from 'graphql';
import { afterAll, describe, expect, it } from 'vitest';
import type { Shape } from '../../server/graphql/arguments.js';
import { createGraphqlHandler } from '../../server/graphql/index.js';
import { schemaFrom } from '../../server/graphql/schema.js';
import { resolverOf } from '../../server/graphql/types/index.js';
import { createFetch } from '../../server/http/fetch.js';
import { ChainNode } from '../../src/node/node.js';
import { useNode } from '../support/node.js';
import { graphqlOf } from './support.js';

const sdkSchemaText = readFileSync('node_modules/@mysten/sui/src/graphql/generated/schema.graphql', 'utf8');
const sdkSchema = buildSchema(sdkSchemaText);
const objectTypes = Object.values(sdkSchema.getTypeMap())
  .filter(isObjectType)
  .filter(({ name }) => !name.startsWith('__'));

/** Nothing on this chain has one of these types, so no query reaches their fields. */
const NEVER_ON_CHAIN =
  /^(AuthenticatorStateExpireTransaction|Bridge\w+|\w+CreateTransaction|StoreExecutionTimeObservationsTransaction|WriteAccumulatorStorageCostTransaction|ConsensusObjectCancelled|OtherCommand|NameRecord)$/;

describe('the schema', () => {
  const { ask, refusal } = graphqlOf(useNode());

  it('is the SDK’s, by introspection within the limits', async () => {
    expect(printSchema(buildClientSchema(await ask(getIntrospectionQuery())))).toBe(printSchema(sdkSchema));
  });

  it('has a resolver for every reachable field but two, which fail by name', async () => {
    const unresolved = objectTypes
      .filter(({ name }) => !NEVER_ON_CHAIN.test(name))
      .flatMap((type) =>
        Object.keys(type.getFields())
          .filter((field) => !resolverOf(type.name, field))
          .map((field) => `${type.name}.${field}`),
      );
    expect(unresolved).toEqual(['Checkpoint.artifactsDigest', 'Epoch.liveObjectSetDigest']);
    for (const coordinate of unresolved) {
      const [type, field] = coordinate.split('.');
      expect(await refusal(`{ ${type.toLowerCase()} { ${field} } }`)).toEqual([
        'FEATURE_UNAVAILABLE',
        `${coordinate} is not supported by sui-mock-node`,
      ]);
    }
  });

  it('has every argument and filter of a resolved field declared, and no others', () => {
    function compare(path: string, inputs: readonly { name: string; type: any }[], shape: Shape = {}) {
      expect([path, Object.keys(shape).sort()]).toEqual([path, inputs.map(({ name }) => name).sort()]);
      for (const { name, type } of inputs) {
        const named: GraphQLNamedType = getNamedType(type)!;
        if (isInputObjectType(named))
          compare(`${path}.${name}`, Object.values(named.getFields()), shape[name].shape);
      }
    }
    for (const type of objectTypes) {
      for (const { name, args } of Object.values(type.getFields())) {
        const resolver = resolverOf(type.name, name);
        if (resolver) compare(`${type.name}.${name}`, args, 'shape' in resolver ? resolver.shape : {});
      }
    }
  });
});

describe('what a later schema adds', () => {
  const later = `${sdkSchemaText.replace('chainIdentifier: String!', 'chainIdentifier(short: Boolean): String!').replace('epoch(epochId: UInt53)', 'epoch(epochId: UInt53, atTime: Int)')}
    extend type Checkpoint { weather: String }
    extend input TransactionFilter { cheaperThan: Int }
    extend input ObjectKey { atEpoch: Int }
    extend enum OwnerKind { PARTY }`;
  const node = new ChainNode();
  const fetch = createFetch(node, [
    { method: 'POST', path: '/graphql', handle: createGraphqlHandler(node, { schema: schemaFrom(later) }) },
  ]);
  const client = new SuiGraphQLClient({ network: 'localnet', url: 'http://node/graphql', fetch });
  afterAll(() => node.close());

  it.each([
    ['{ checkpoint { weather } }', 'Checkpoint.weather'],
    ['{ chainIdentifier(short: true) }', 'The argument Query.chainIdentifier.short'],
    ['{ epoch(atTime: 5) { epochId } }', 'The argument Query.epoch.atTime'],
    [
      '{ transactions(filter: { cheaperThan: 5 }) { nodes { digest } } }',
      'The argument Query.transactions.filter.cheaperThan',
    ],
    [
      '{ multiGetObjects(keys: [{ address: "0x5", atEpoch: 0 }]) { version } }',
      'The argument Query.multiGetObjects.keys.atEpoch',
    ],
    [
      '{ objects(filter: { ownerKind: PARTY, owner: "0x1" }) { nodes { version } } }',
      'The value PARTY of Query.objects.filter.ownerKind',
    ],
  ])('fails by name: %s', async (query, what) => {
    expect((await client.query({ query, variables: {} })).errors).toMatchObject([
      { message: `${what} is not supported by sui-mock-node`, extensions: { code: 'FEATURE_UNAVAILABLE' } },
    ]);
  });
});

it('reports a bug of the node as an internal error', async () => {
  const node = new ChainNode();
  const reported: unknown[] = [];
  node.on('internalError', (error) => reported.push(error));
  // The resolver gives null for an epoch that has not begun, which this schema forbids.
  const schema = schemaFrom(sdkSchemaText.replace('epoch(epochId: UInt53): Epoch', '$&!'));
  const fetch = createFetch(node, [
    { method: 'POST', path: '/graphql', handle: createGraphqlHandler(node, { schema }) },
  ]);
  const client = new SuiGraphQLClient({ network: 'localnet', url: 'http://node/graphql', fetch });
  const { errors } = await client.query({ query: '{ epoch(epochId: 9) { epochId } }', variables: {} });
  expect(errors).toMatchObject([{ path: ['epoch'], extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  expect(reported).toHaveLength(1);
  await node.close();
});
