import { type JSONRPCError, JSONRPCErrorCode } from 'json-rpc-2.0';
import { PrunedError } from '../../src/ledger/pruned-error.js';
import { ControlError } from '../../src/node/control-error.js';
import { QueryError } from '../../src/queries/query-error.js';
import { ValueTooLarge } from '../../src/queries/value-size.js';
import { BcsError } from '../../src/types/bcs-reader.js';
import { CapacityError } from '../../src/types/capacity.js';
import { rejectionText, TransactionRejected } from '../../src/types/rejection.js';
import { TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { BeforeForkError, UpstreamError } from '../../src/types/upstream-error.js';
import { ResolutionError } from '../resolver/resolution-error.js';

/** Sui's codes beyond those of JSON-RPC itself. */
export const ErrorCode = {
  CallFailed: -32000,
  TransactionRefused: -32002,
  TooManySubscriptions: -32006,
  OverCapacity: -32009,
  BatchTooLarge: -32010,
  BatchReplyTooLarge: -32011,
  OriginRefused: -32012,
  Transient: -32050,
  CursorNotOnChain: -32060,
} as const;

export class RpcError extends Error {
  override readonly name = 'RpcError';

  constructor(
    readonly code: number,
    message: string,
    readonly data?: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Well-formed parameters that cannot be served. */
export function invalidRequest(message: string, options?: ErrorOptions): RpcError {
  return new RpcError(JSONRPCErrorCode.InvalidParams, message, undefined, options);
}

/** Parameters of the wrong form. Sui words them all alike, and gives the cause as `data`. */
export function malformedParams(cause: string, options?: ErrorOptions): RpcError {
  return new RpcError(JSONRPCErrorCode.InvalidParams, 'Invalid params', cause, options);
}

export function callFailed(message: string): RpcError {
  return new RpcError(ErrorCode.CallFailed, message);
}

/** `undefined` for an exception that is none of our typed errors, which makes it a bug of ours. */
export function wireError(error: unknown): JSONRPCError | undefined {
  const code = JSONRPCErrorCode.InvalidParams;
  if (error instanceof RpcError) return { code: error.code, message: error.message, data: error.data };
  if (error instanceof ValueTooLarge) {
    return {
      code: ErrorCode.CallFailed,
      message: `Failure serializing object in the requested format: "${error.message}"`,
    };
  }
  if (error instanceof ResolutionError) return { code, message: error.message, data: error.place };
  if (error instanceof UpstreamError)
    return {
      code: error.kind === 'gone' ? ErrorCode.CallFailed : ErrorCode.Transient,
      message: error.message,
    };
  if (error instanceof PrunedError || error instanceof BeforeForkError)
    return { code, message: error.message };
  if (error instanceof CapacityError) return { code: ErrorCode.OverCapacity, message: error.message };
  if (error instanceof TransactionRejected) return { code, message: rejectionText(error) };
  const isCallersFault =
    error instanceof QueryError || error instanceof ControlError || error instanceof TypeSyntaxError;
  return isCallersFault ? { code, message: error.message } : undefined;
}

/** Only around bytes that the caller sent: anywhere else, a `BcsError` is a bug of ours. */
export function deserializing<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    throw error instanceof BcsError ? invalidRequest(`Deserialization error: ${error.message}`) : error;
  }
}
