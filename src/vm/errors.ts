import { type ExecutionError, ExecutionFailure, type MoveLocation } from '../types/execution-error.js';

/** Each status, with the kind of failure Sui records for it. */
const FAILURE_KINDS = {
  Aborted: 'MoveAbort',
  OutOfGas: 'InsufficientGas',
  ArithmeticError: 'MovePrimitiveRuntimeError',
  VectorOperationError: 'MovePrimitiveRuntimeError',
  VariantTagMismatch: 'MovePrimitiveRuntimeError',
  CallStackOverflow: 'MovePrimitiveRuntimeError',
  OperandStackOverflow: 'MovePrimitiveRuntimeError',
  ValueTooDeep: 'MovePrimitiveRuntimeError',
  MemoryLimitExceeded: 'MovePrimitiveRuntimeError',
  /** Any other status of Sui's execution class that a native reports. */
  NativeError: 'MovePrimitiveRuntimeError',
  TooManyTypeNodes: 'VMVerificationOrDeserializationError',
  TypeNotFound: 'VMVerificationOrDeserializationError',
  TypeArityMismatch: 'TypeArityMismatch',
  ConstraintNotSatisfied: 'VMVerificationOrDeserializationError',
  FunctionNotFound: 'FunctionNotFound',
  LinkerError: 'VMVerificationOrDeserializationError',
  InvalidBytecode: 'VMVerificationOrDeserializationError',
  SuiRuleBroken: 'SuiMoveVerificationError',
  VerificationTimeout: 'SuiMoveVerificationTimedout',
  InvariantViolation: 'VMInvariantViolation',
  Unsupported: 'FeatureNotYetSupported',
} as const;

export type VmStatus = keyof typeof FAILURE_KINDS;

/** The sub-statuses of `VectorOperationError`, which the natives of `std::vector` abort with. */
export const VectorFault = { IndexOutOfBounds: 1n, PopEmpty: 2n, LengthMismatch: 3n, TooLong: 4n } as const;

function executionError(status: VmStatus, code: bigint, location?: MoveLocation): ExecutionError {
  const kind = FAILURE_KINDS[status];
  if (kind === 'MovePrimitiveRuntimeError') return { kind, location };
  if (kind !== 'MoveAbort') return { kind };
  return location ? { kind, location, code } : { kind: 'VMInvariantViolation' };
}

/** A failure of Move code or of the bytecode it came in. `error` is what goes into the effects. */
export class VmError extends ExecutionFailure {
  declare error: ExecutionError;
  declare readonly detail: { message: string; readonly callStack: MoveLocation[] };

  constructor(
    readonly status: VmStatus,
    message: string,
    /** The abort code, or the sub-status of another failure. */
    readonly code: bigint = 0n,
  ) {
    super(executionError(status, code), { message, callStack: [] });
  }

  /** Innermost call first. */
  get callStack(): readonly MoveLocation[] {
    return this.detail.callStack;
  }

  /** Records a frame as the error leaves it. The first one is where the failure happened. */
  passThrough(location: MoveLocation, originalId: string): void {
    if (this.detail.callStack.push(location) > 1) return;
    // Sui names the running version of a package for aborts only.
    const reported = this.status === 'Aborted' ? location : { ...location, package: originalId };
    this.error = executionError(this.status, this.code, reported);
  }

  explain(message: string): void {
    this.message = message;
    this.detail.message = message;
  }
}

/** What `abort code` throws. A native that throws it is reported as the place of the abort. */
export function moveAbort(code: bigint | number): VmError {
  return new VmError('Aborted', `Aborted with code ${code}`, BigInt(code));
}

export function invalidBytecode(message: string): VmError {
  return new VmError('InvalidBytecode', message);
}
