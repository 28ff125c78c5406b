import type { Failure } from './effects.js';
import type {
  CommandArgumentError,
  ExecutionError,
  MoveLocation,
  PackageUpgradeError,
} from './execution-error.js';
import { debugExecutionError } from './execution-error-debug.js';

type ErrorWithoutFields<Error> = Error extends { kind: infer Kind }
  ? keyof Error extends 'kind'
    ? Kind
    : never
  : never;

const ERROR_TEXTS: Record<ErrorWithoutFields<ExecutionError>, string> = {
  InsufficientGas: 'Insufficient Gas.',
  InvalidGasObject: 'Invalid Gas Object. Possibly not address-owned or possibly not a SUI coin.',
  InvariantViolation: 'INVARIANT VIOLATION.',
  FeatureNotYetSupported: 'Attempted to used feature that is not supported yet',
  InsufficientCoinBalance: 'Insufficient coin balance for operation.',
  CoinBalanceOverflow: 'The coin balance overflows u64',
  PublishErrorNonZeroAddress:
    'Publish Error, Non-zero Address. The modules in the package must have their self-addresses set to zero.',
  SuiMoveVerificationError:
    'Sui Move Bytecode Verification Error. Please run the Sui Move Verifier for more information.',
  VMVerificationOrDeserializationError:
    'Move Bytecode Verification Error. Please run the Bytecode Verifier for more information.',
  VMInvariantViolation: 'MOVE VM INVARIANT VIOLATION.',
  FunctionNotFound: 'Function Not Found.',
  ArityMismatch:
    'Arity mismatch for Move function. The number of arguments does not match the number of parameters',
  TypeArityMismatch:
    'Type arity mismatch for Move function. Mismatch between the number of actual versus expected type arguments.',
  NonEntryFunctionInvoked: 'Non Entry Function Invoked. Move Call must start with an entry function',
  InvalidTransferObject: 'Invalid Transfer Object, object does not have public transfer.',
  PublishUpgradeMissingDependency:
    'Publish/Upgrade Error, Missing dependency. A dependency of a published or upgraded package has not been assigned an on-chain address.',
  PublishUpgradeDependencyDowngrade:
    "Publish/Upgrade Error, Dependency downgrade. Indirect (transitive) dependency of published or upgraded package has been assigned an on-chain version that is less than the version required by one of the package's transitive dependencies.",
  CertificateDenied: 'Certificate is on the deny list',
  SuiMoveVerificationTimedout:
    'Sui Move Bytecode Verification Timeout. Please run the Sui Move Verifier for more information.',
  SharedObjectOperationNotAllowed: 'The shared object operation is not allowed.',
  InputObjectDeleted:
    'Certificate cannot be executed due to a dependency on a deleted shared object or an object that was transferred out of consensus',
  ExecutionCancelledDueToRandomnessUnavailable:
    'Certificate is cancelled because randomness could not be generated this epoch',
  InvalidLinkage: 'A valid linkage was unable to be determined for the transaction',
  InsufficientFundsForWithdraw: 'Insufficient funds for funds accumulator withdrawal',
};

const ARGUMENT_TEXTS: Record<ErrorWithoutFields<CommandArgumentError>, string> = {
  TypeMismatch: 'The type of the value does not match the expected type',
  InvalidBCSBytes: 'The argument cannot be deserialized into a value of the specified type',
  InvalidUsageOfPureArg: 'The argument cannot be instantiated from raw bytes',
  InvalidArgumentToPrivateEntryFunction:
    'Invalid argument to private entry function. These functions cannot take arguments from other Move functions',
  InvalidGasCoinUsage: 'Invalid taking of the Gas coin. It can only be used by-value with TransferObjects',
  InvalidValueUsage:
    'Invalid usage of value. Mutably borrowed values require unique usage. Immutably borrowed values cannot be taken or borrowed mutably. Taken values cannot be used again.',
  InvalidObjectByValue: 'Immutable objects cannot be passed by-value.',
  InvalidObjectByMutRef: 'Immutable objects cannot be passed by mutable reference, &mut.',
  SharedObjectOperationNotAllowed:
    'Shared object operations such a wrapping, freezing, or converting to owned are not allowed.',
  InvalidArgumentArity:
    'Invalid argument arity. Expected a single argument but found a result that expanded to multiple arguments.',
  InvalidTransferObject:
    'Object passed to TransferObject does not have public transfer, i.e. the `store` ability',
  InvalidMakeMoveVecNonObjectArgument:
    'First argument to MakeMoveVec is not an object. If no type is specified for MakeMoveVec, all arguments must be the same object type.',
  ArgumentWithoutValue: 'Specified argument location does not have a value and cannot be used',
  CannotMoveBorrowedValue:
    "Cannot move a borrowed value. The value's type does resulted in this argument usage being inferred as a move. This is likely due to the type not having the `copy` ability; although in rare cases, it could also be this is the last usage of a value without the `drop` ability.",
  CannotWriteToExtendedReference:
    'Cannot write to an argument location that is still borrowed, and where that borrow is an extension of that reference. This is likely due to this argument being used in a Move call that returns a reference, and that reference is used in a later command.',
  InvalidReferenceArgument:
    'The argument specified cannot be used as a reference argument in the Move call. Either the argument is a mutable reference and it conflicts with another argument to the call, or the argument is mutable and another reference extends it and will be used in a later command.',
  InvalidTxContext:
    'Invalid usage of TxContext in the function signature. TxContext can only be used by reference, `&TxContext` or `&mut TxContext`. If used mutably, it must be the only TxContext parameter, and TxContext can never be returned from a Move call.',
};

function displayLocation(location: MoveLocation): string {
  const module = `${location.package.slice(2)}::${location.module}`;
  return location.functionName === undefined
    ? `${module} in function definition ${location.function} at offset ${location.instruction}`
    : `${module}::${location.functionName} (function index ${location.function}) at offset ${location.instruction}`;
}

function displayArgumentError(error: CommandArgumentError): string {
  switch (error.kind) {
    case 'IndexOutOfBounds':
      return `Out of bounds access to input or result vector ${error.idx}`;
    case 'SecondaryIndexOutOfBounds':
      return `Out of bounds secondary access to result vector ${error.resultIdx} at secondary index ${error.secondaryIdx}`;
    case 'InvalidResultArity':
      return `Invalid usage of result ${error.resultIdx}, expected a single result but found either no return values or multiple.`;
    default:
      return ARGUMENT_TEXTS[error.kind];
  }
}

function displayUpgradeError(error: PackageUpgradeError): string {
  switch (error.kind) {
    case 'UnableToFetchPackage':
      return `Unable to fetch package at ${error.packageId}`;
    case 'NotAPackage':
      return `Object ${error.objectId} is not a package`;
    case 'IncompatibleUpgrade':
      return 'New package is incompatible with previous version';
    case 'DigestDoesNotMatch':
      return 'Digest in upgrade ticket and computed digest disagree';
    case 'UnknownUpgradePolicy':
      return `Upgrade policy ${error.policy} is not a valid upgrade policy`;
    case 'PackageIDDoesNotMatch':
      return `Package ID ${error.packageId} does not match package ID in upgrade ticket ${error.ticketId}`;
  }
}

/** Sui's sentence for the error, without the command. */
export function displayExecutionError(error: ExecutionError): string {
  switch (error.kind) {
    case 'MoveObjectTooBig':
      return `Move object with size ${error.size} is larger than the maximum object size ${error.maxSize}`;
    case 'MovePackageTooBig':
      return `Move package with size ${error.size} is larger than the maximum object size ${error.maxSize}`;
    case 'EffectsTooLarge':
      return `Effects of size ${error.size} bytes too large. Limit is ${error.maxSize} bytes`;
    case 'WrittenObjectsTooLarge':
      return `Written objects of ${error.size} bytes too large. Limit is ${error.maxSize} bytes`;
    case 'MoveVectorElemTooBig':
      return `Move vector element (passed to MakeMoveVec) with size ${error.size} is larger than the maximum size ${error.maxSize}. Note that this maximum is scaled based on the type of the vector element.`;
    case 'MoveRawValueTooBig':
      return `Move value (possibly an upgrade ticket or a dev-inspect value) with size ${error.size} is larger than the maximum size  ${error.maxSize}. Note that this maximum is scaled based on the type of the value.`;
    case 'CircularObjectOwnership':
      return `Circular Object Ownership, including object ${error.id}.`;
    case 'NonExclusiveWriteInputObjectModified':
      return `Non-exclusive write input object ${error.id} has been modified`;
    case 'MovePrimitiveRuntimeError':
      return `Move Primitive Runtime Error. Location: ${error.location ? displayLocation(error.location) : 'UNKNOWN'}. Arithmetic error, stack overflow, max value depth, etc.`;
    case 'MoveAbort':
      return `Move Runtime Abort. Location: ${displayLocation(error.location)}, Abort Code: ${error.code}`;
    case 'CommandArgumentError':
      return `Invalid command argument at ${error.argIdx}. ${displayArgumentError(error.error)}`;
    case 'TypeArgumentError':
      return `Error for type argument at index ${error.argumentIdx}: ${
        error.error === 'TypeNotFound'
          ? 'A type was not found in the module specified.'
          : 'A type provided did not match the specified constraints.'
      }`;
    case 'UnusedValueWithoutDrop':
      return `Unused result without the drop ability. Command result ${error.resultIdx}, return value ${error.secondaryIdx}`;
    case 'InvalidPublicFunctionReturnType':
      return `Invalid public Move function signature. Unsupported return type for return value ${error.idx}`;
    case 'PackageUpgradeError':
      return `Invalid package upgrade. ${displayUpgradeError(error.error)}`;
    case 'AddressDeniedForCoin':
      return `Address ${error.address} is denied for coin ${error.coinType}`;
    case 'ExecutionCancelledDueToSharedObjectCongestion':
      return `Certificate is cancelled due to congestion on shared objects: ${error.congestedObjects.map((id) => `${id}, `).join('')}`;
    case 'CoinTypeGlobalPause':
      return `Coin type is globally paused for use: ${error.coinType}`;
    default:
      return ERROR_TEXTS[error.kind];
  }
}

/** `debug` is the status that JSON-RPC shows and clients match on; `display` is a sentence. */
export function formatExecutionError({ error, command }: Failure, form: 'debug' | 'display'): string {
  const text = form === 'debug' ? debugExecutionError(error) : displayExecutionError(error);
  return command === undefined ? text : `${text} in command ${command}`;
}
