import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  createJSONRPCErrorResponse,
  type JSONRPCError,
  JSONRPCErrorCode,
  type JSONRPCID,
  type JSONRPCRequest,
  JSONRPCServer,
} from 'json-rpc-2.0';
import type { ChainNode } from '../../src/node/node.js';
import { ReplyBudget } from '../../src/queries/reply-budget.js';
import { CapacityError, hasMemory, requireMemory } from '../../src/types/capacity.js';
import { ErrorCode, malformedParams, RpcError, wireError } from './errors.js';
import { hintOnResult, hintOnUnknownMethod, withPackageId } from './hints.js';
import { isDeeperThan, jsonText } from './json-text.js';
import { REQUEST_LIMITS } from './limits.js';
import type { Context, Subscriber } from './methods/context.js';
import { ALIASES, isControl, METHODS, methodOf } from './methods/index.js';
import { namedRequest, plainTransactionMethods } from './methods/plain-transactions.js';
import { checkedParams } from './params.js';
import { ignoredIn } from './stray-params.js';

/** An injected fault asks for the connection to be closed without a reply. */
export const DROP: unique symbol = Symbol('drop');

export interface JsonRpc {
  /** The reply's text; `undefined` when the body held only notifications. Never rejects. */
  handle(
    body: string,
    subscriber?: Subscriber,
    controlRefusal?: string,
  ): Promise<string | undefined | typeof DROP>;
}

/** Stands before every call on a node that is strict or lags. */
export interface Gate {
  readonly isStrict: boolean;
  answer<Reply>(handle: () => Promise<Reply>): Promise<Reply>;
  call(
    method: string,
    params: Record<string, unknown>,
    context: Context,
    run: (context: Context) => unknown,
  ): unknown;
}

const NO_BATCHES = { code: -32005, message: 'Batched requests are not supported by this server' };
const INVALID_REQUEST = { code: JSONRPCErrorCode.InvalidRequest, message: 'Invalid request' };
const METHOD_NOT_FOUND = { code: JSONRPCErrorCode.MethodNotFound, message: 'Method not found' };
const NAMES = [...Object.keys(METHODS), ...ALIASES.keys()];

const FREES_MEMORY = new Set(['mock_reset', 'mock_revert', 'mock_clearFaults']);
/** At worst, for a list of empty objects. */
const HEAP_PER_JSON_CHARACTER = 25;
const LARGE_BODY_LENGTH = 65_536;
const BATCH_TURN_MS = 100;

/** Finding that a call is too much takes seconds, so a batch does not try its later calls. */
const overCapacity = new WeakSet<Context>();
const AFTER_OVER_CAPACITY = {
  code: ErrorCode.OverCapacity,
  message: 'Not run: the earlier calls of the batch were too much for the node',
};

function errorText(id: JSONRPCID, { code, message, data }: JSONRPCError): string {
  return jsonText(createJSONRPCErrorResponse(id, code, message, data));
}

function isId(id: unknown): id is JSONRPCID {
  return id === null || typeof id === 'string' || typeof id === 'number';
}

/** Why a value is not a request, if it is not. */
function flawOf(request: unknown): string | undefined {
  if (typeof request !== 'object' || request === null || Array.isArray(request))
    return 'A request must be an object';
  const { jsonrpc, method, id, params } = request as Record<string, unknown>;
  if (jsonrpc !== '2.0') return 'jsonrpc must be "2.0"';
  if (typeof method !== 'string') return 'method must be a string';
  if (id !== undefined && !isId(id)) return 'id must be a string, a number or null';
  return params === undefined || typeof params === 'object'
    ? undefined
    : 'params must be an array or an object';
}

function createServer(node: ChainNode, gate: Gate | undefined): JSONRPCServer<Context> {
  const server = new JSONRPCServer<Context>({
    errorListener(_, error) {
      if (!wireError(error)) node.reportInternalError(error);
    },
  });
  server.mapErrorToJSONRPCErrorResponse = (id, error: unknown) => {
    const { code, message, data } = wireError(error) ?? internalError(error);
    return createJSONRPCErrorResponse(id, code, message, data);
  };
  for (const name of NAMES) {
    server.addMethod(name, (params: unknown, context) =>
      node.attempt(() => call(methodOf({ method: name, params }), params, context, gate), params),
    );
  }
  return server;
}

function call(method: string, given: unknown, context: Context, gate: Gate | undefined): unknown {
  const { node, ledger } = context;
  try {
    const params = method in plainTransactionMethods ? namedRequest(given) : given;
    if (isDeeperThan(params, REQUEST_LIMITS.jsonDepth)) {
      throw malformedParams(`params are nested more than ${REQUEST_LIMITS.jsonDepth} levels deep`);
    }
    if (!FREES_MEMORY.has(method)) requireMemory('request');
    const checked = checkedParams(method, params);
    node.hint(() => ignoredIn(method, params, checked));
    const run = (seen: Context): unknown =>
      new ReplyBudget().run(() => METHODS[method]?.(checked as never, seen) ?? null);
    const result = gate ? gate.call(method, checked, context, run) : run(context);
    node.hint(() => hintOnResult(ledger, method, checked, result));
    return result;
  } catch (thrown) {
    const error = withPackageId(node, thrown);
    if (error instanceof CapacityError) overCapacity.add(context);
    // SDKs show only the message. For the controls there is no wording of Sui's to keep it short for.
    if (!(error instanceof RpcError && error.data && method.startsWith('mock_'))) throw error;
    throw new RpcError(error.code, `${error.message}: ${error.data}`, error.data);
  }
}

function internalError(error: unknown): JSONRPCError {
  const cause = error instanceof Error ? error.message : String(error);
  return { code: JSONRPCErrorCode.InternalError, message: `Internal error in sui-mock-node: ${cause}` };
}

/** A fault set on a method meets its alias too, and the reverse. */
const OTHER_NAME = new Map([...ALIASES, ...Array.from(ALIASES, ([alias, name]) => [name, alias] as const)]);

export function createJsonRpc(node: ChainNode, gate?: Gate): JsonRpc {
  const server = createServer(node, gate);

  async function answer(
    value: unknown,
    context: Context,
    refusal?: JSONRPCError,
  ): ReturnType<JsonRpc['handle']> {
    const flaw = flawOf(value);
    const request = value as JSONRPCRequest;
    if (flaw) return errorText(isId(request?.id) ? request.id : null, { ...INVALID_REQUEST, data: flaw });
    const { id, method } = request;
    const fail = (error: JSONRPCError): string | undefined =>
      id === undefined ? undefined : errorText(id, error);
    if (refusal) return fail(refusal);
    // Sui runs no call that lacks an ID.
    if (id === undefined && gate?.isStrict) return undefined;
    if (context.controlRefusal && isControl(methodOf(request)))
      return fail({ code: ErrorCode.OriginRefused, message: context.controlRefusal });

    const pendingFault = node.faults.take(method, OTHER_NAME.get(method) ?? method, methodOf(request));
    const fault = pendingFault && (await pendingFault);
    if (fault?.kind === 'drop') return DROP;
    if (fault) return fail({ code: fault.code ?? ErrorCode.Transient, message: fault.message });
    if (!server.hasMethod(method))
      return fail({ ...METHOD_NOT_FOUND, data: hintOnUnknownMethod(method, NAMES) });
    try {
      const response = await server.receive(request, context);
      return response ? jsonText(response) : undefined;
    } catch (error) {
      node.reportInternalError(error);
      return fail(internalError(error));
    }
  }

  /** One call after another, so that each sees what those before it wrote. */
  async function answerBatch(requests: readonly unknown[], context: Context): ReturnType<JsonRpc['handle']> {
    const { batchSize, batchReplyLength } = REQUEST_LIMITS;
    if (requests.length === 0)
      return errorText(null, { ...INVALID_REQUEST, data: 'A batch must not be empty' });
    if (requests.length > batchSize) {
      const message = `The batch has ${requests.length} calls, and the limit is ${batchSize}`;
      return errorText(null, { code: ErrorCode.BatchTooLarge, message });
    }
    const message = `Not run: the replies of the batch have passed ${batchReplyLength} characters`;
    const replies: string[] = [];
    let length = 0;
    let turnEnd = performance.now() + BATCH_TURN_MS;
    for (const request of requests) {
      if (performance.now() > turnEnd) {
        // A batch can be minutes of work, and other clients and signals must not wait for all of it.
        await nextTurn();
        turnEnd = performance.now() + BATCH_TURN_MS;
      }
      const refusal = length > batchReplyLength ? { code: ErrorCode.BatchReplyTooLarge, message } : undefined;
      const reply = await answer(request, context, overCapacity.has(context) ? AFTER_OVER_CAPACITY : refusal);
      if (reply === DROP) return DROP;
      if (reply === undefined) continue;
      replies.push(reply);
      length += reply.length;
      // Joining the replies copies them.
      if (reply.length > LARGE_BODY_LENGTH && !hasMemory('request', length)) overCapacity.add(context);
    }
    return replies.length === 0 ? undefined : `[${replies.join(',')}]`;
  }

  return {
    handle(body, subscriber, controlRefusal) {
      let parsed: unknown;
      try {
        if (body.length > LARGE_BODY_LENGTH) requireMemory('request', body.length * HEAP_PER_JSON_CHARACTER);
        parsed = JSON.parse(body);
      } catch (error) {
        const data = (error as Error).message;
        const notJson = { code: JSONRPCErrorCode.ParseError, message: 'Parse error', data };
        return Promise.resolve(errorText(null, wireError(error) ?? notJson));
      }
      const context = { node, ledger: node.ledger, subscriber, controlRefusal };
      if (Array.isArray(parsed))
        return gate?.isStrict ? Promise.resolve(errorText(null, NO_BATCHES)) : answerBatch(parsed, context);
      return gate ? gate.answer(() => answer(parsed, context)) : answer(parsed, context);
    },
  };
}
