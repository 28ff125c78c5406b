// Sui's checks of a query's size, which refuse it before anything runs.
import { type ASTNode, type DocumentNode, GraphQLError, Kind, type SelectionNode, visit } from 'graphql';
import { LIMITS, pageLimits } from './limits.js';
import {
  fragmentsOf,
  isConnection,
  type SelectedField,
  type Variables,
  withDescendants,
} from './selections.js';

/** The arguments that are held to the limit of a transaction and not to that of a query. */
const TRANSACTION_ARGUMENTS = new Set([
  'Mutation.executeTransaction.transactionDataBcs',
  'Mutation.executeTransaction.signatures',
  'Query.simulateTransaction.transaction',
  'Query.verifySignature.message',
  'Query.verifySignature.signature',
  'Query.verifyZkLoginSignature.bytes',
  'Query.verifyZkLoginSignature.signature',
]);

/** Introspection has no pages, so its long lists count at about their mean length. */
const INTROSPECTION_LISTS = new Map([
  ['__Schema.types', 250],
  ['__Type.fields', 10],
]);
/** No resolver of ours runs in introspection to charge for a long alias. */
const ALIAS_BYTES_PER_NODE = 32;

function refuse(message: string, nodes?: ASTNode): never {
  throw new GraphQLError(message, { nodes, extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } });
}

export function checkRequestSize(bytes: number): void {
  const limit = LIMITS.maxQueryPayloadSize + LIMITS.maxTransactionPayloadSize;
  if (bytes > limit) refuse(`Request too large ${bytes}B > ${limit}B`);
}

/** A fragment is a node and a level too, and counts again wherever it is spread. */
export function checkDepthAndNodes(document: DocumentNode): void {
  const fragments = fragmentsOf(document);
  const childrenOf = (node: SelectionNode): readonly SelectionNode[] =>
    (node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node)?.selectionSet?.selections ??
    [];
  let level = document.definitions.flatMap((definition) =>
    definition.kind === Kind.OPERATION_DEFINITION ? definition.selectionSet.selections : [],
  );
  let nodesLeft: number = LIMITS.maxQueryNodes;
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > LIMITS.maxQueryDepth) refuse(`Query nesting is over ${LIMITS.maxQueryDepth}`, level[0]);
    if (level.length > nodesLeft) refuse(`Query has over ${LIMITS.maxQueryNodes} nodes`, level[nodesLeft]);
    nodesLeft -= level.length;
    // One more than fits is enough to refuse the next level.
    level = level.flatMap((node) => childrenOf(node).slice(0, nodesLeft + 1));
  }
}

export function checkPayload(
  fields: readonly SelectedField[],
  variables: Variables,
  totalBytes: number,
): void {
  const values = new Set(
    withDescendants(fields).flatMap(({ node, coordinate }) =>
      (node.arguments ?? [])
        .filter(({ name }) => TRANSACTION_ARGUMENTS.has(`${coordinate}.${name.value}`))
        .map(({ value }) => value),
    ),
  );
  const usedVariables = new Set<string>();
  let transactionBytes = 0;
  for (const value of values) {
    if (value.kind !== Kind.VARIABLE && value.loc) transactionBytes += value.loc.end - value.loc.start;
    visit(value, { Variable: ({ name }) => void usedVariables.add(name.value) });
  }
  for (const name of usedVariables)
    transactionBytes += Buffer.byteLength(JSON.stringify(variables[name]) ?? '');

  if (transactionBytes > LIMITS.maxTransactionPayloadSize) {
    refuse(`Transaction payload exceeded limit of ${LIMITS.maxTransactionPayloadSize}B`);
  }
  const queryBytes = totalBytes - transactionBytes;
  if (queryBytes > LIMITS.maxQueryPayloadSize) {
    refuse(`Query payload too large: ${queryBytes}B > ${LIMITS.maxQueryPayloadSize}B`);
  }
}

function pageSizeOf({ args, coordinate, node }: SelectedField): number {
  const limits = pageLimits(coordinate);
  const asked = [args.first, args.last].filter(
    (size): size is number => typeof size === 'number' && size >= 0,
  );
  const size = asked.length > 0 ? Math.max(...asked) : limits.default;
  if (size > limits.max) refuse(`Page size is too large: ${size} > ${limits.max}`, node);
  return size;
}

function keyCountOf({ args: { keys }, definition, node }: SelectedField): number | undefined {
  if (!definition.name.startsWith('multiGet') || !Array.isArray(keys)) return undefined;
  if (keys.length > LIMITS.maxMultiGetSize) {
    refuse(`Too many keys supplied to multi-get: ${keys.length} > ${LIMITS.maxMultiGetSize}`, node);
  }
  return keys.length;
}

/** Counts the nodes of the largest answer, in which every page is full and every key is found. */
export function checkOutputNodes(roots: readonly SelectedField[]): void {
  let total = 0;

  function count(field: SelectedField, copies: number, pageSize: number | undefined): void {
    const { definition, coordinate, key } = field;
    const isPage = definition.name === 'nodes' || definition.name === 'edges';
    const elements = isPage ? pageSize : (keyCountOf(field) ?? INTROSPECTION_LISTS.get(coordinate));
    const weight = coordinate.startsWith('__') ? Math.ceil(key.length / ALIAS_BYTES_PER_NODE) : 1;
    total += copies * (weight + (elements ?? 0));
    if (total > LIMITS.maxOutputNodes) {
      refuse(
        `Query is estimated to produce over ${LIMITS.maxOutputNodes} output nodes. Try fetching fewer fields or fetching fewer items per page in paginated or multi-get fields.`,
        field.node,
      );
    }
    const childPageSize = isConnection(definition) ? pageSizeOf(field) : undefined;
    for (const child of field.children) count(child, copies * (elements ?? 1), childPageSize);
  }

  for (const root of roots) count(root, 1, undefined);
}
