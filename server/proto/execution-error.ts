import { cleverErrorOf } from '../../src/queries/abi.js';
import { toBase58 } from '../../src/types/base58.js';
import { DIGEST_LENGTH } from '../../src/types/digest.js';
import type { Failure } from '../../src/types/effects.js';
import type {
  CommandArgumentError,
  ExecutionError,
  MoveLocation,
  PackageUpgradeError,
} from '../../src/types/execution-error.js';
import { formatExecutionError } from '../../src/types/execution-error-text.js';
import type { StateReader } from '../../src/types/state.js';
import type { CleverError } from '../../src/vm/index.js';
import { NO_VARIANT, Proto } from './messages.js';

const Kind = Proto.ExecutionError_ExecutionErrorKind;
const ERROR_KINDS: Record<ExecutionError['kind'], number> = {
  InsufficientGas: Kind.INSUFFICIENT_GAS,
  InvalidGasObject: Kind.INVALID_GAS_OBJECT,
  InvariantViolation: Kind.INVARIANT_VIOLATION,
  FeatureNotYetSupported: Kind.FEATURE_NOT_YET_SUPPORTED,
  MoveObjectTooBig: Kind.OBJECT_TOO_BIG,
  MovePackageTooBig: Kind.PACKAGE_TOO_BIG,
  CircularObjectOwnership: Kind.CIRCULAR_OBJECT_OWNERSHIP,
  InsufficientCoinBalance: Kind.INSUFFICIENT_COIN_BALANCE,
  CoinBalanceOverflow: Kind.COIN_BALANCE_OVERFLOW,
  PublishErrorNonZeroAddress: Kind.PUBLISH_ERROR_NON_ZERO_ADDRESS,
  SuiMoveVerificationError: Kind.SUI_MOVE_VERIFICATION_ERROR,
  MovePrimitiveRuntimeError: Kind.MOVE_PRIMITIVE_RUNTIME_ERROR,
  MoveAbort: Kind.MOVE_ABORT,
  VMVerificationOrDeserializationError: Kind.VM_VERIFICATION_OR_DESERIALIZATION_ERROR,
  VMInvariantViolation: Kind.VM_INVARIANT_VIOLATION,
  FunctionNotFound: Kind.FUNCTION_NOT_FOUND,
  ArityMismatch: Kind.ARITY_MISMATCH,
  TypeArityMismatch: Kind.TYPE_ARITY_MISMATCH,
  NonEntryFunctionInvoked: Kind.NON_ENTRY_FUNCTION_INVOKED,
  CommandArgumentError: Kind.COMMAND_ARGUMENT_ERROR,
  TypeArgumentError: Kind.TYPE_ARGUMENT_ERROR,
  UnusedValueWithoutDrop: Kind.UNUSED_VALUE_WITHOUT_DROP,
  InvalidPublicFunctionReturnType: Kind.INVALID_PUBLIC_FUNCTION_RETURN_TYPE,
  InvalidTransferObject: Kind.INVALID_TRANSFER_OBJECT,
  EffectsTooLarge: Kind.EFFECTS_TOO_LARGE,
  PublishUpgradeMissingDependency: Kind.PUBLISH_UPGRADE_MISSING_DEPENDENCY,
  PublishUpgradeDependencyDowngrade: Kind.PUBLISH_UPGRADE_DEPENDENCY_DOWNGRADE,
  PackageUpgradeError: Kind.PACKAGE_UPGRADE_ERROR,
  WrittenObjectsTooLarge: Kind.WRITTEN_OBJECTS_TOO_LARGE,
  CertificateDenied: Kind.CERTIFICATE_DENIED,
  SuiMoveVerificationTimedout: Kind.SUI_MOVE_VERIFICATION_TIMEDOUT,
  SharedObjectOperationNotAllowed: Kind.CONSENSUS_OBJECT_OPERATION_NOT_ALLOWED,
  InputObjectDeleted: Kind.INPUT_OBJECT_DELETED,
  ExecutionCancelledDueToSharedObjectCongestion: Kind.EXECUTION_CANCELED_DUE_TO_CONSENSUS_OBJECT_CONGESTION,
  AddressDeniedForCoin: Kind.ADDRESS_DENIED_FOR_COIN,
  CoinTypeGlobalPause: Kind.COIN_TYPE_GLOBAL_PAUSE,
  ExecutionCancelledDueToRandomnessUnavailable: Kind.EXECUTION_CANCELED_DUE_TO_RANDOMNESS_UNAVAILABLE,
  MoveVectorElemTooBig: Kind.MOVE_VECTOR_ELEM_TOO_BIG,
  MoveRawValueTooBig: Kind.MOVE_RAW_VALUE_TOO_BIG,
  InvalidLinkage: Kind.INVALID_LINKAGE,
  InsufficientFundsForWithdraw: Kind.INSUFFICIENT_FUNDS_FOR_WITHDRAW,
  NonExclusiveWriteInputObjectModified: Kind.NON_EXCLUSIVE_WRITE_INPUT_OBJECT_MODIFIED,
};

const ArgumentKind = Proto.CommandArgumentError_CommandArgumentErrorKind;
const ARGUMENT_KINDS: Record<CommandArgumentError['kind'], number> = {
  TypeMismatch: ArgumentKind.TYPE_MISMATCH,
  InvalidBCSBytes: ArgumentKind.INVALID_BCS_BYTES,
  InvalidUsageOfPureArg: ArgumentKind.INVALID_USAGE_OF_PURE_ARGUMENT,
  InvalidArgumentToPrivateEntryFunction: ArgumentKind.INVALID_ARGUMENT_TO_PRIVATE_ENTRY_FUNCTION,
  IndexOutOfBounds: ArgumentKind.INDEX_OUT_OF_BOUNDS,
  SecondaryIndexOutOfBounds: ArgumentKind.SECONDARY_INDEX_OUT_OF_BOUNDS,
  InvalidResultArity: ArgumentKind.INVALID_RESULT_ARITY,
  InvalidGasCoinUsage: ArgumentKind.INVALID_GAS_COIN_USAGE,
  InvalidValueUsage: ArgumentKind.INVALID_VALUE_USAGE,
  InvalidObjectByValue: ArgumentKind.INVALID_OBJECT_BY_VALUE,
  InvalidObjectByMutRef: ArgumentKind.INVALID_OBJECT_BY_MUT_REF,
  SharedObjectOperationNotAllowed: ArgumentKind.CONSENSUS_OBJECT_OPERATION_NOT_ALLOWED,
  InvalidArgumentArity: ArgumentKind.INVALID_ARGUMENT_ARITY,
  InvalidTransferObject: ArgumentKind.INVALID_TRANSFER_OBJECT,
  InvalidMakeMoveVecNonObjectArgument: ArgumentKind.INVALID_MAKE_MOVE_VEC_NON_OBJECT_ARGUMENT,
  ArgumentWithoutValue: ArgumentKind.ARGUMENT_WITHOUT_VALUE,
  CannotMoveBorrowedValue: ArgumentKind.CANNOT_MOVE_BORROWED_VALUE,
  CannotWriteToExtendedReference: ArgumentKind.CANNOT_WRITE_TO_EXTENDED_REFERENCE,
  InvalidReferenceArgument: ArgumentKind.INVALID_REFERENCE_ARGUMENT,
  InvalidTxContext: ArgumentKind.INVALID_TX_CONTEXT,
};

const TYPE_ARGUMENT_KINDS = {
  TypeNotFound: Proto.TypeArgumentError_TypeArgumentErrorKind.TYPE_NOT_FOUND,
  ConstraintNotSatisfied: Proto.TypeArgumentError_TypeArgumentErrorKind.CONSTRAINT_NOT_SATISFIED,
} as const;

function indexesOf(error: CommandArgumentError | ExecutionError): Proto.IndexError | undefined {
  if ('idx' in error) return { index: error.idx };
  if (!('resultIdx' in error)) return undefined;
  return { index: error.resultIdx, subresult: 'secondaryIdx' in error ? error.secondaryIdx : undefined };
}

function upgradeErrorProto(error: PackageUpgradeError): Proto.PackageUpgradeError {
  const UpgradeKind = Proto.PackageUpgradeError_PackageUpgradeErrorKind;
  switch (error.kind) {
    case 'UnableToFetchPackage':
      return { kind: UpgradeKind.UNABLE_TO_FETCH_PACKAGE, packageId: error.packageId };
    case 'NotAPackage':
      return { kind: UpgradeKind.NOT_A_PACKAGE, packageId: error.objectId };
    case 'IncompatibleUpgrade':
      return { kind: UpgradeKind.INCOMPATIBLE_UPGRADE };
    case 'DigestDoesNotMatch': {
      const digest = error.digest.length === DIGEST_LENGTH ? toBase58(error.digest) : undefined;
      return { kind: UpgradeKind.DIGEST_DOES_NOT_MATCH, digest };
    }
    case 'UnknownUpgradePolicy':
      return { kind: UpgradeKind.UNKNOWN_UPGRADE_POLICY, policy: error.policy };
    case 'PackageIDDoesNotMatch': {
      const { packageId, ticketId } = error;
      return { kind: UpgradeKind.PACKAGE_ID_DOES_NOT_MATCH, packageId, ticketId };
    }
  }
}

function cleverErrorProto({ line, errorCode, constant }: CleverError): Proto.CleverError {
  let value: Proto.CleverError['value'] = NO_VARIANT;
  if (constant?.rendered !== undefined) value = { oneofKind: 'rendered', rendered: constant.rendered };
  else if (constant) value = { oneofKind: 'raw', raw: constant.bytes };
  return {
    errorCode: errorCode === undefined ? undefined : BigInt(errorCode),
    lineNumber: BigInt(line),
    constantName: constant?.name,
    value,
  };
}

function locationProto(location: MoveLocation): Proto.MoveLocation {
  const { module, instruction, functionName } = location;
  return { package: location.package, module, function: location.function, instruction, functionName };
}

function detailsOf(
  error: ExecutionError,
  code: StateReader | undefined,
): Proto.ExecutionError['errorDetails'] {
  switch (error.kind) {
    case 'MoveAbort': {
      const clever = code && cleverErrorOf(code, error);
      const location = locationProto(error.location);
      return {
        oneofKind: 'abort',
        abort: { abortCode: error.code, location, cleverError: clever && cleverErrorProto(clever) },
      };
    }
    case 'MovePrimitiveRuntimeError':
      if (!error.location) return NO_VARIANT;
      return { oneofKind: 'abort', abort: { location: locationProto(error.location) } };
    case 'CommandArgumentError':
      return {
        oneofKind: 'commandArgumentError',
        commandArgumentError: {
          argument: error.argIdx,
          kind: ARGUMENT_KINDS[error.error.kind],
          indexError: indexesOf(error.error),
        },
      };
    case 'TypeArgumentError':
      return {
        oneofKind: 'typeArgumentError',
        typeArgumentError: { typeArgument: error.argumentIdx, kind: TYPE_ARGUMENT_KINDS[error.error] },
      };
    case 'PackageUpgradeError':
      return { oneofKind: 'packageUpgradeError', packageUpgradeError: upgradeErrorProto(error.error) };
    case 'ExecutionCancelledDueToSharedObjectCongestion':
      return { oneofKind: 'congestedObjects', congestedObjects: { objects: [...error.congestedObjects] } };
    case 'AddressDeniedForCoin':
    case 'CoinTypeGlobalPause': {
      const address = 'address' in error ? error.address : undefined;
      return { oneofKind: 'coinDenyListError', coinDenyListError: { address, coinType: error.coinType } };
    }
  }
  if ('id' in error) return { oneofKind: 'objectId', objectId: error.id };
  if ('size' in error)
    return {
      oneofKind: 'sizeError',
      sizeError: { size: BigInt(error.size), maxSize: BigInt(error.maxSize) },
    };
  const indexError = indexesOf(error);
  return indexError ? { oneofKind: 'indexError', indexError } : NO_VARIANT;
}

/** With `code`, an abort comes with the constant and the line that its package gives for it. */
export function executionErrorProto(failure: Failure, code: StateReader | undefined): Proto.ExecutionError {
  return {
    description: formatExecutionError(failure, 'debug'),
    command: failure.command === undefined ? undefined : BigInt(failure.command),
    kind: ERROR_KINDS[failure.error.kind],
    errorDetails: detailsOf(failure.error, code),
  };
}
