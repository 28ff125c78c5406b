import {
  type ExecutionResult,
  executeSync,
  GraphQLError,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  isLeafType,
} from 'graphql';
import type { FaultAction } from '../../src/node/faults.js';
import type { ChainNode } from '../../src/node/node.js';
import { ReplyBudget } from '../../src/queries/reply-budget.js';
import { CLOCK_ID, parseAddress } from '../../src/types/address.js';
import { CapacityError } from '../../src/types/capacity.js';
import { codedError, exhausted, internalError, unsupported, wireError } from './errors.js';
import { LIMITS, MAX_ERRORS } from './limits.js';
import type { Operation } from './prepare.js';
import { callResolver } from './resolver.js';
import { rootScope } from './scope.js';
import type { SelectedField, Variables } from './selections.js';
import { resolverOf } from './types/index.js';

function namesClock({ args }: SelectedField): boolean {
  const keys = (Array.isArray(args.keys) ? args.keys : [args]) as (Variables | null)[];
  return keys.some((key) => typeof key?.address === 'string' && parseAddress(key.address) === CLOCK_ID);
}

function sizeOf(leaf: unknown): number {
  if (typeof leaf === 'string' || leaf instanceof Uint8Array) return leaf.length;
  if (Array.isArray(leaf)) return leaf.reduce((sum: number, element) => sum + 1 + sizeOf(element), 0);
  return typeof leaf === 'object' ? JSON.stringify(leaf).length : 0;
}

/** Synchronous, so that no other request can change the chain between two fields of a query. */
export function runOperation(
  node: ChainNode,
  schema: GraphQLSchema,
  { document, definition, variables, fields }: Operation,
  faults: ReadonlyMap<string, FaultAction>,
): ExecutionResult {
  // Reading the Clock can seal a checkpoint, which has to happen before the request picks its own.
  if (fields.some(namesClock)) node.readObject(CLOCK_ID);

  const isMutation = definition.operation === 'mutation';
  if (!isMutation) node.sealPending();
  const timeoutMs = isMutation ? LIMITS.mutationTimeoutMs : LIMITS.queryTimeoutMs;
  const deadline = performance.now() + timeoutMs;
  const budget = new ReplyBudget();
  let errorCount = 0;
  /** Once set, it is the whole answer, and the fields that are left resolve to nothing. */
  let stop: GraphQLError | undefined;

  function resolve(source: unknown, args: Variables, info: GraphQLResolveInfo): unknown {
    const key = String(info.path.key);
    const fault = info.path.prev ? undefined : faults.get(key);
    if (fault?.kind === 'error') throw codedError('INTERNAL_SERVER_ERROR', fault.message);
    const coordinate = `${info.parentType.name}.${info.fieldName}`;
    const resolver = resolverOf(info.parentType.name, info.fieldName);
    if (!resolver) throw unsupported(coordinate);
    const value = callResolver(resolver, source, args, { coordinate, schema });
    budget.spend(key.length + (isLeafType(getNamedType(info.returnType)) ? sizeOf(value) : 0));
    return value;
  }

  function fieldResolver(source: unknown, args: Variables, _: unknown, info: GraphQLResolveInfo): unknown {
    if (performance.now() > deadline) {
      stop ??= codedError(
        'REQUEST_TIMEOUT',
        `${isMutation ? 'Mutation' : 'Query'} timed out after ${(timeoutMs / 1000).toFixed(2)}s`,
      );
    }
    if (stop) return undefined;
    try {
      return resolve(source, args, info);
    } catch (error) {
      if (error instanceof CapacityError) stop = exhausted(error.message);
      if (++errorCount > MAX_ERRORS) stop = exhausted(`More than ${MAX_ERRORS} fields failed`);
      throw wireError(error) ?? error;
    }
  }

  const { data = null, errors } = budget.run(() =>
    executeSync({
      schema,
      document,
      operationName: definition.name?.value,
      variableValues: variables,
      rootValue: { scope: rootScope(node) },
      fieldResolver,
    }),
  );
  if (stop) return { data: null, errors: [stop] };
  if (!errors) return { data };
  return { data, errors: errors.map((error) => reportedIfInternal(node, error)) };
}

/** Besides our own exceptions, this meets those of the executor, such as a null where none may be. */
function reportedIfInternal(node: ChainNode, error: GraphQLError): GraphQLError {
  const { originalError, nodes, path } = error;
  if (!originalError || originalError instanceof GraphQLError) return error;
  node.reportInternalError(originalError);
  const { message, extensions } = internalError(originalError);
  return new GraphQLError(message, { nodes, path, extensions });
}
