import type { GraphQLSchema } from 'graphql';
import type { ChainNode } from '../../src/node/node.js';
import { jsonReply, type WireHandler, type WireReply, type WireResult } from '../http/wire.js';
import { checkRequestSize } from './cost.js';
import { codedError, internalError, wireError } from './errors.js';
import { takeFaults } from './faults.js';
import { createPreparer, type GraphqlRequest, Refusal } from './prepare.js';
import { runOperation } from './run.js';
import { shippedSchema } from './schema.js';
import type { Variables } from './selections.js';
import { healthReply, withServiceHeaders } from './service.js';

function isObject(value: unknown): value is Variables {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The request, or why the body is none. */
function readRequest(body: Buffer): GraphqlRequest | string {
  let json: unknown;
  try {
    json = JSON.parse(body.toString('utf8'));
  } catch (error) {
    return `The body is not JSON: ${(error as SyntaxError).message}`;
  }
  if (Array.isArray(json)) return 'Batch requests are not supported';
  if (!isObject(json) || typeof json.query !== 'string') return 'The body needs a "query" that is a string';
  const variables = json.variables ?? {};
  const operationName = json.operationName ?? undefined;
  if (!isObject(variables)) return '"variables" must be an object';
  if (operationName !== undefined && typeof operationName !== 'string')
    return '"operationName" must be a string';
  return { query: json.query, variables, operationName, bytes: body.length };
}

function failure(status: number, errors: readonly unknown[]): WireReply {
  return jsonReply(status, { data: null, errors });
}

export function createGraphqlHandler(
  node: ChainNode,
  { schema = shippedSchema(), lagMs = 0 }: { schema?: GraphQLSchema; lagMs?: number } = {},
): WireHandler {
  const prepare = createPreparer(schema);
  async function answer(body: Buffer): Promise<WireResult> {
    try {
      checkRequestSize(body.length);
      const request = readRequest(body);
      if (typeof request === 'string') return failure(400, [codedError('BAD_USER_INPUT', request)]);
      const operation = prepare(request);
      const faults = await takeFaults(node.faults, operation.fields);
      if ([...faults.values()].some(({ kind }) => kind === 'drop')) return 'drop';
      return jsonReply(200, await node.attempt(() => runOperation(node, schema, operation, faults), request));
    } catch (error) {
      if (error instanceof Refusal) return failure(200, error.errors);
      const known = wireError(error);
      if (known) return failure(200, [known]);
      node.reportInternalError(error);
      return failure(500, [internalError(error)]);
    }
  }
  return async (request) => {
    const reply = request.method === 'GET' ? healthReply(request, lagMs) : await answer(request.body);
    return reply === 'drop' ? reply : withServiceHeaders(reply);
  };
}
