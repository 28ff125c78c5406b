import type { Address, ObjectId } from './address.js';

export interface MoveLocation {
  /** The ID of the package version that was running. */
  readonly package: ObjectId;
  readonly module: string;
  readonly function: number;
  readonly instruction: number;
  readonly functionName: string | undefined;
}

export type CommandArgumentError =
  | {
      readonly kind:
        | 'TypeMismatch'
        | 'InvalidBCSBytes'
        | 'InvalidUsageOfPureArg'
        | 'InvalidArgumentToPrivateEntryFunction'
        | 'InvalidGasCoinUsage'
        | 'InvalidValueUsage'
        | 'InvalidObjectByValue'
        | 'InvalidObjectByMutRef'
        | 'SharedObjectOperationNotAllowed'
        | 'InvalidArgumentArity'
        | 'InvalidTransferObject'
        | 'InvalidMakeMoveVecNonObjectArgument'
        | 'ArgumentWithoutValue'
        | 'CannotMoveBorrowedValue'
        | 'CannotWriteToExtendedReference'
        | 'InvalidReferenceArgument'
        | 'InvalidTxContext';
    }
  | { readonly kind: 'IndexOutOfBounds'; readonly idx: number }
  | { readonly kind: 'SecondaryIndexOutOfBounds'; readonly resultIdx: number; readonly secondaryIdx: number }
  | { readonly kind: 'InvalidResultArity'; readonly resultIdx: number };

export type PackageUpgradeError =
  | { readonly kind: 'UnableToFetchPackage'; readonly packageId: ObjectId }
  | { readonly kind: 'NotAPackage'; readonly objectId: ObjectId }
  | { readonly kind: 'IncompatibleUpgrade' }
  | { readonly kind: 'DigestDoesNotMatch'; readonly digest: Uint8Array }
  | { readonly kind: 'UnknownUpgradePolicy'; readonly policy: number }
  | { readonly kind: 'PackageIDDoesNotMatch'; readonly packageId: ObjectId; readonly ticketId: ObjectId };

/** Why a transaction failed in execution: Sui's `ExecutionFailureStatus`, under its names. */
export type ExecutionError =
  | {
      readonly kind:
        | 'InsufficientGas'
        | 'InvalidGasObject'
        | 'InvariantViolation'
        | 'FeatureNotYetSupported'
        | 'InsufficientCoinBalance'
        | 'CoinBalanceOverflow'
        | 'PublishErrorNonZeroAddress'
        | 'SuiMoveVerificationError'
        | 'VMVerificationOrDeserializationError'
        | 'VMInvariantViolation'
        | 'FunctionNotFound'
        | 'ArityMismatch'
        | 'TypeArityMismatch'
        | 'NonEntryFunctionInvoked'
        | 'InvalidTransferObject'
        | 'PublishUpgradeMissingDependency'
        | 'PublishUpgradeDependencyDowngrade'
        | 'CertificateDenied'
        | 'SuiMoveVerificationTimedout'
        | 'SharedObjectOperationNotAllowed'
        | 'InputObjectDeleted'
        | 'ExecutionCancelledDueToRandomnessUnavailable'
        | 'InvalidLinkage'
        | 'InsufficientFundsForWithdraw';
    }
  | {
      readonly kind:
        | 'MoveObjectTooBig'
        | 'MovePackageTooBig'
        | 'EffectsTooLarge'
        | 'WrittenObjectsTooLarge'
        | 'MoveVectorElemTooBig'
        | 'MoveRawValueTooBig';
      readonly size: number;
      readonly maxSize: number;
    }
  | {
      readonly kind: 'CircularObjectOwnership' | 'NonExclusiveWriteInputObjectModified';
      readonly id: ObjectId;
    }
  | { readonly kind: 'MovePrimitiveRuntimeError'; readonly location: MoveLocation | undefined }
  | { readonly kind: 'MoveAbort'; readonly location: MoveLocation; readonly code: bigint }
  | { readonly kind: 'CommandArgumentError'; readonly argIdx: number; readonly error: CommandArgumentError }
  | {
      readonly kind: 'TypeArgumentError';
      readonly argumentIdx: number;
      readonly error: 'TypeNotFound' | 'ConstraintNotSatisfied';
    }
  | { readonly kind: 'UnusedValueWithoutDrop'; readonly resultIdx: number; readonly secondaryIdx: number }
  | { readonly kind: 'InvalidPublicFunctionReturnType'; readonly idx: number }
  | { readonly kind: 'PackageUpgradeError'; readonly error: PackageUpgradeError }
  | { readonly kind: 'AddressDeniedForCoin'; readonly address: Address; readonly coinType: string }
  | {
      readonly kind: 'ExecutionCancelledDueToSharedObjectCongestion';
      readonly congestedObjects: readonly ObjectId[];
    }
  | { readonly kind: 'CoinTypeGlobalPause'; readonly coinType: string };

/** What we know of a failure beyond its effects. */
export interface FailureDetail {
  /** The cause in words, where the error's kind leaves it out. */
  readonly message?: string | undefined;
  /** Innermost call first. */
  readonly callStack?: readonly MoveLocation[] | undefined;
}

/** Ends execution: gas is charged and the failure is recorded in the effects. */
export class ExecutionFailure extends Error {
  override readonly name = 'ExecutionFailure';
  /** Set by the command loop as the failure passes through it. */
  command: number | undefined;

  constructor(
    readonly error: ExecutionError,
    readonly detail: FailureDetail = {},
  ) {
    super(detail.message ?? error.kind);
  }
}
