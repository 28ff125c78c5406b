import { PrunedError } from '../../src/ledger/pruned-error.js';
import { ControlError } from '../../src/node/control-error.js';
import { QueryError } from '../../src/queries/query-error.js';
import { CapacityError } from '../../src/types/capacity.js';
import { rejectionText, TransactionRejected } from '../../src/types/rejection.js';
import { BeforeForkError, UpstreamError } from '../../src/types/upstream-error.js';

export const StatusCode = {
  Ok: 0,
  InvalidArgument: 3,
  DeadlineExceeded: 4,
  NotFound: 5,
  PermissionDenied: 7,
  ResourceExhausted: 8,
  FailedPrecondition: 9,
  Aborted: 10,
  OutOfRange: 11,
  Unimplemented: 12,
  Internal: 13,
  Unavailable: 14,
  Unauthenticated: 16,
} as const;

export interface FieldViolation {
  readonly field: string;
  readonly reason: 'FIELD_INVALID' | 'FIELD_MISSING';
}

/** An answer of gRPC other than OK. */
export class StatusError extends Error {
  override readonly name = 'StatusError';

  constructor(
    readonly code: number,
    message: string,
    readonly violation?: FieldViolation,
  ) {
    super(message);
  }
}

export function invalidArgument(message: string): StatusError {
  return new StatusError(StatusCode.InvalidArgument, message);
}

export function invalidField(field: string, message: string): StatusError {
  return new StatusError(StatusCode.InvalidArgument, message, { field, reason: 'FIELD_INVALID' });
}

export function missingField(field: string, message = `missing ${field}`): StatusError {
  return new StatusError(StatusCode.InvalidArgument, message, { field, reason: 'FIELD_MISSING' });
}

export function notFound(message: string): StatusError {
  return new StatusError(StatusCode.NotFound, message);
}

export function unimplemented(message: string): StatusError {
  return new StatusError(StatusCode.Unimplemented, message);
}

const QUERY_CODES = {
  invalid: StatusCode.InvalidArgument,
  notFound: StatusCode.NotFound,
  unsupported: StatusCode.Unimplemented,
} as const;

/** `undefined` for an exception that is none of our typed errors, which makes it a bug of ours. */
export function statusOf(error: unknown): StatusError | undefined {
  if (error instanceof StatusError) return error;
  if (error instanceof TransactionRejected) {
    const isLocked = error.rejection.kind === 'ObjectLockConflict';
    return new StatusError(
      isLocked ? StatusCode.FailedPrecondition : StatusCode.InvalidArgument,
      rejectionText(error),
    );
  }
  if (error instanceof QueryError) return new StatusError(QUERY_CODES[error.kind], error.message);
  if (error instanceof PrunedError) {
    const message = `requested data below earliest available; lowest available checkpoint is ${error.lowestCheckpoint}`;
    return new StatusError(StatusCode.OutOfRange, message);
  }
  if (error instanceof BeforeForkError) return new StatusError(StatusCode.OutOfRange, error.message);
  if (error instanceof UpstreamError)
    return new StatusError(
      error.kind === 'gone' ? StatusCode.OutOfRange : StatusCode.Unavailable,
      error.message,
    );
  if (error instanceof CapacityError) return new StatusError(StatusCode.ResourceExhausted, error.message);
  return error instanceof ControlError ? invalidArgument(error.message) : undefined;
}
