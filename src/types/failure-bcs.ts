import type { BcsReader } from './bcs-reader.js';
import type { BcsWriter } from './bcs-writer.js';
import type {
  CommandArgumentError,
  ExecutionError,
  MoveLocation,
  PackageUpgradeError,
} from './execution-error.js';

interface Codec<Value> {
  write(writer: BcsWriter, value: Value): void;
  read(reader: BcsReader): Value;
}

type Fields = Readonly<Record<string, Codec<unknown>>>;

const u8: Codec<number> = { write: (writer, value) => writer.u8(value), read: (reader) => reader.u8() };
const u16: Codec<number> = { write: (writer, value) => writer.u16(value), read: (reader) => reader.u16() };
const u64: Codec<bigint> = { write: (writer, value) => writer.u64(value), read: (reader) => reader.u64() };
const size: Codec<number> = {
  write: (writer, value) => writer.u64(value),
  read: (reader) => Number(reader.u64()),
};
const text: Codec<string> = {
  write: (writer, value) => writer.string(value),
  read: (reader) => reader.string(),
};
const address: Codec<string> = {
  write: (writer, value) => writer.address(value),
  read: (reader) => reader.address(),
};
const addresses: Codec<readonly string[]> = {
  write: (writer, value) => writer.vector(value, address.write),
  read: (reader) => reader.vector(address.read),
};
const bytes: Codec<Uint8Array> = {
  write: (writer, value) => writer.bytes(value),
  read: (reader) => reader.bytes(),
};

function optional<Value>(codec: Codec<Value>): Codec<Value | undefined> {
  return {
    write: (writer, value) => writer.option(value, codec.write),
    read: (reader) => reader.option(codec.read),
  };
}

function oneOf(...names: readonly string[]): Codec<string> {
  return {
    write: (writer, name) => writer.uleb(names.indexOf(name)),
    read: (reader) => reader.variantOf(names),
  };
}

function struct<Value>(fields: Fields): Codec<Value> {
  const entries = Object.entries(fields);
  return {
    write(writer, value) {
      for (const [name, codec] of entries) codec.write(writer, (value as Record<string, unknown>)[name]);
    },
    read: (reader) => Object.fromEntries(entries.map(([name, codec]) => [name, codec.read(reader)])) as Value,
  };
}

/** The order of `variants` is the order on the wire. */
function union<Value extends { kind: string }>(
  variants: Record<Value['kind'], Fields> & object,
): Codec<Value> {
  const kinds = Object.keys(variants) as Value['kind'][];
  return {
    write: (writer, value) =>
      struct(variants[value.kind as Value['kind']]).write(writer.uleb(kinds.indexOf(value.kind)), value),
    read(reader) {
      const kind = reader.variantOf(kinds);
      return { kind, ...struct<object>(variants[kind]).read(reader) } as Value;
    },
  };
}

export const moveLocationCodec: Codec<MoveLocation> = struct<MoveLocation>({
  package: address,
  module: text,
  function: u16,
  instruction: u16,
  functionName: optional(text),
});

const commandArgumentError = union<CommandArgumentError>({
  TypeMismatch: {},
  InvalidBCSBytes: {},
  InvalidUsageOfPureArg: {},
  InvalidArgumentToPrivateEntryFunction: {},
  IndexOutOfBounds: { idx: u16 },
  SecondaryIndexOutOfBounds: { resultIdx: u16, secondaryIdx: u16 },
  InvalidResultArity: { resultIdx: u16 },
  InvalidGasCoinUsage: {},
  InvalidValueUsage: {},
  InvalidObjectByValue: {},
  InvalidObjectByMutRef: {},
  SharedObjectOperationNotAllowed: {},
  InvalidArgumentArity: {},
  InvalidTransferObject: {},
  InvalidMakeMoveVecNonObjectArgument: {},
  ArgumentWithoutValue: {},
  CannotMoveBorrowedValue: {},
  CannotWriteToExtendedReference: {},
  InvalidReferenceArgument: {},
  InvalidTxContext: {},
});

const upgradeError = union<PackageUpgradeError>({
  UnableToFetchPackage: { packageId: address },
  NotAPackage: { objectId: address },
  IncompatibleUpgrade: {},
  DigestDoesNotMatch: { digest: bytes },
  UnknownUpgradePolicy: { policy: u8 },
  PackageIDDoesNotMatch: { packageId: address, ticketId: address },
});

const tooBig: Fields = { size, maxSize: size };

const executionErrorVariants = {
  InsufficientGas: {},
  InvalidGasObject: {},
  InvariantViolation: {},
  FeatureNotYetSupported: {},
  MoveObjectTooBig: tooBig,
  MovePackageTooBig: tooBig,
  CircularObjectOwnership: { id: address },
  InsufficientCoinBalance: {},
  CoinBalanceOverflow: {},
  PublishErrorNonZeroAddress: {},
  SuiMoveVerificationError: {},
  MovePrimitiveRuntimeError: { location: optional(moveLocationCodec) },
  MoveAbort: { location: moveLocationCodec, code: u64 },
  VMVerificationOrDeserializationError: {},
  VMInvariantViolation: {},
  FunctionNotFound: {},
  ArityMismatch: {},
  TypeArityMismatch: {},
  NonEntryFunctionInvoked: {},
  CommandArgumentError: { argIdx: u16, error: commandArgumentError },
  TypeArgumentError: { argumentIdx: u16, error: oneOf('TypeNotFound', 'ConstraintNotSatisfied') },
  UnusedValueWithoutDrop: { resultIdx: u16, secondaryIdx: u16 },
  InvalidPublicFunctionReturnType: { idx: u16 },
  InvalidTransferObject: {},
  EffectsTooLarge: tooBig,
  PublishUpgradeMissingDependency: {},
  PublishUpgradeDependencyDowngrade: {},
  PackageUpgradeError: { error: upgradeError },
  WrittenObjectsTooLarge: tooBig,
  CertificateDenied: {},
  SuiMoveVerificationTimedout: {},
  SharedObjectOperationNotAllowed: {},
  InputObjectDeleted: {},
  ExecutionCancelledDueToSharedObjectCongestion: { congestedObjects: addresses },
  AddressDeniedForCoin: { address, coinType: text },
  CoinTypeGlobalPause: { coinType: text },
  ExecutionCancelledDueToRandomnessUnavailable: {},
  MoveVectorElemTooBig: tooBig,
  MoveRawValueTooBig: tooBig,
  InvalidLinkage: {},
  InsufficientFundsForWithdraw: {},
  NonExclusiveWriteInputObjectModified: { id: address },
};

export const failureCodec: Codec<{ error: ExecutionError; command: number | undefined }> = struct({
  error: union<ExecutionError>(executionErrorVariants),
  command: optional(size),
});
