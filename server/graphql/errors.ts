import { GraphQLError } from 'graphql';
import { PrunedError } from '../../src/ledger/pruned-error.js';
import { ControlError } from '../../src/node/control-error.js';
import { QueryError } from '../../src/queries/query-error.js';
import { ValueTooLarge } from '../../src/queries/value-size.js';
import { CapacityError } from '../../src/types/capacity.js';
import { BeforeForkError, UpstreamError } from '../../src/types/upstream-error.js';

/** The values of `extensions.code` that Sui uses. */
export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'FEATURE_UNAVAILABLE'
  | 'GRAPHQL_PARSE_FAILED'
  | 'GRAPHQL_VALIDATION_FAILED'
  | 'INTERNAL_SERVER_ERROR'
  | 'REQUEST_TIMEOUT'
  | 'RESOURCE_EXHAUSTED';

export function codedError(code: ErrorCode, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

export function badInput(message: string): GraphQLError {
  return codedError('BAD_USER_INPUT', message);
}

export function exhausted(message: string): GraphQLError {
  return codedError('RESOURCE_EXHAUSTED', message);
}

export function unsupported(what: string, reason?: string): GraphQLError {
  const message = `${what} is not supported by sui-mock-node`;
  return codedError('FEATURE_UNAVAILABLE', reason ? `${message}: ${reason}` : message);
}

/** An argument of the wrong form. Sui gives these no code. */
export function malformed(typeName: string, cause: string): GraphQLError {
  return new GraphQLError(`Failed to parse "${typeName}": ${cause}`);
}

/** `undefined` for an exception that is none of our typed errors, which makes it a bug of ours. */
export function wireError(error: unknown): GraphQLError | undefined {
  if (error instanceof GraphQLError) return error;
  if (error instanceof ValueTooLarge) return exhausted('Value too big');
  if (error instanceof UpstreamError) return codedError('INTERNAL_SERVER_ERROR', error.message);
  if (error instanceof BeforeForkError) return codedError('FEATURE_UNAVAILABLE', error.message);
  if (error instanceof PrunedError) return badInput('Request is outside consistent range');
  if (error instanceof CapacityError) return exhausted(error.message);
  if (error instanceof QueryError && error.kind === 'unsupported') {
    return codedError('FEATURE_UNAVAILABLE', error.message);
  }
  return error instanceof QueryError || error instanceof ControlError ? badInput(error.message) : undefined;
}

export function internalError(error: unknown): GraphQLError {
  const cause = error instanceof Error ? error.message : String(error);
  return codedError('INTERNAL_SERVER_ERROR', `Internal error in sui-mock-node: ${cause}`);
}
