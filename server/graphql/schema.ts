import { readFileSync } from 'node:fs';
import { buildSchema, type GraphQLSchema, isEnumType, isScalarType, Kind } from 'graphql';
import { toBase64 } from '../../src/types/bytes.js';
import { packagePath } from '../../src/types/package-root.js';

/** Resolvers return the node's own values, and these give them their form on the wire. */
const SERIALIZERS: Readonly<Record<string, (value: unknown) => unknown>> = {
  Base64: (value) => toBase64(value as Uint8Array),
  BigInt: String,
  UInt53: Number,
  // Sui leaves out a fraction of zero.
  DateTime: (value) => new Date(Number(value)).toISOString().replace('.000Z', 'Z'),
};

export function schemaPath(): string {
  return packagePath('generated', 'graphql', 'schema.graphql');
}

export function schemaFrom(text: string): GraphQLSchema {
  const schema = buildSchema(text, { assumeValid: true, noLocation: true });
  for (const [name, serialize] of Object.entries(SERIALIZERS)) {
    const scalar = schema.getType(name);
    if (isScalarType(scalar)) scalar.serialize = serialize;
  }
  // Sui also takes a member of an enum in quotes.
  for (const type of Object.values(schema.getTypeMap()).filter(isEnumType)) {
    if (type.name.startsWith('__')) continue;
    const parse = type.parseLiteral.bind(type);
    type.parseLiteral = (node, variables) =>
      parse(node.kind === Kind.STRING ? { kind: Kind.ENUM, value: node.value } : node, variables);
  }
  return schema;
}

let shipped: GraphQLSchema | undefined;

export function shippedSchema(): GraphQLSchema {
  shipped ??= schemaFrom(readFileSync(schemaPath(), 'utf8'));
  return shipped;
}
