import { type GraphQLSchema, isInterfaceType, isObjectType } from 'graphql';
import { DISPLAY_LIMITS } from '../../../src/queries/display/limits.js';
import { PROTOCOL_VERSION } from '../../../src/types/protocol.js';
import { featureFlags, protocolAttributes } from '../../../src/types/protocol-config.js';
import { list, optional, text } from '../arguments.js';
import { badInput, unsupported } from '../errors.js';
import { LIMITS, type PageLimits, pageLimits } from '../limits.js';
import { properties, type Resolver, type Resolvers, type ResolverTable, takes } from '../resolver.js';
import type { Scoped } from '../scope.js';
import { isConnection } from '../selections.js';
import { checkpointSource } from '../sources.js';

interface ProtocolSource extends Scoped {
  readonly protocolVersion: number | bigint;
}

interface Setting {
  readonly key: string;
  readonly value: string | boolean;
}

function settings(source: ProtocolSource, kind: 'config' | 'feature flag'): Setting[] {
  if (Number(source.protocolVersion) !== PROTOCOL_VERSION) {
    throw unsupported(
      `Protocol version ${source.protocolVersion}`,
      `it knows only version ${PROTOCOL_VERSION}`,
    );
  }
  return kind === 'config'
    ? Object.entries(protocolAttributes()).map(([key, { value }]) => ({ key, value: String(value) }))
    : Object.entries(featureFlags(source.scope.node.epoch.isStrict)).map(([key, value]) => ({ key, value }));
}

/** Null would say that Sui has no such setting, and Sui has many that we leave out. */
function settingByKey(kind: 'config' | 'feature flag'): Resolver<ProtocolSource> {
  return takes({ key: text }, (source: ProtocolSource, { key }) => {
    const setting = settings(source, kind).find((each) => each.key === key);
    if (!setting) throw unsupported(`The ${kind} ${JSON.stringify(key)}`);
    return setting;
  });
}

const protocolConfigs: Resolvers<ProtocolSource> = {
  protocolVersion: ({ protocolVersion }) => protocolVersion,
  configs: (source) => settings(source, 'config'),
  config: settingByKey('config'),
  featureFlags: (source) => settings(source, 'feature flag'),
  featureFlag: settingByKey('feature flag'),
};

function limitsOfField(schema: GraphQLSchema, typeName: string, fieldName: string): PageLimits | undefined {
  const type = schema.getType(typeName);
  const field = isObjectType(type) || isInterfaceType(type) ? type.getFields()[fieldName] : undefined;
  return field && isConnection(field) ? pageLimits(`${typeName}.${fieldName}`) : undefined;
}

const serviceConfig: Resolvers<Scoped> = {
  ...Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, () => limit])),
  maxDisplayFieldDepth: () => DISPLAY_LIMITS.depth,
  maxDisplayFormatNodes: () => DISPLAY_LIMITS.nodes,
  maxDisplayObjectLoads: () => DISPLAY_LIMITS.loads,
  maxDisplayOutputSize: () => DISPLAY_LIMITS.outputBytes,

  defaultPageSize: takes(
    { type: text, field: text },
    (_, { type, field }, { schema }) => limitsOfField(schema, type, field)?.default,
  ),
  maxPageSize: takes(
    { type: text, field: text },
    (_, { type, field }, { schema }) => limitsOfField(schema, type, field)?.max,
  ),

  // Everything is pruned together, so every field and filter has the same range.
  availableRange: takes(
    { type: text, field: optional(text), filters: optional(list(text)) },
    ({ scope }, { type: name, field }, { schema }) => {
      const type = schema.getType(name);
      if (!type) throw badInput(`Type '${name}' not found in schema.`);
      if (!isObjectType(type) && !isInterfaceType(type))
        throw badInput(`'${name}' is not an Object or Interface.`);
      if (field !== undefined && !type.getFields()[field])
        throw badInput(`Field '${field}' not found in type '${name}'.`);
      return {
        first: checkpointSource(scope, scope.ledger.checkpoints.first),
        last: checkpointSource(scope),
      };
    },
  ),
};

export const configTypes: ResolverTable = {
  ProtocolConfigs: protocolConfigs,
  ProtocolConfig: properties('key', 'value'),
  FeatureFlag: properties('key', 'value'),
  ServiceConfig: serviceConfig,
  AvailableRange: properties('first', 'last'),
};
