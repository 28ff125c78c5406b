import type {
  CommandArgumentError,
  ExecutionError,
  MoveLocation,
  PackageUpgradeError,
} from './execution-error.js';

function variant(name: string, fields: Record<string, string | number>): string {
  const parts = Object.entries(fields).map(([field, value]) => `${field}: ${value}`);
  return `${name} { ${parts.join(', ')} }`;
}

function debugLocation(location: MoveLocation): string {
  return variant('MoveLocation', {
    module: variant('ModuleId', {
      address: location.package.slice(2),
      name: `Identifier("${location.module}")`,
    }),
    function: location.function,
    instruction: location.instruction,
    function_name: location.functionName === undefined ? 'None' : `Some("${location.functionName}")`,
  });
}

function debugArgumentError(error: CommandArgumentError): string {
  switch (error.kind) {
    case 'IndexOutOfBounds':
      return variant(error.kind, { idx: error.idx });
    case 'SecondaryIndexOutOfBounds':
      return variant(error.kind, { result_idx: error.resultIdx, secondary_idx: error.secondaryIdx });
    case 'InvalidResultArity':
      return variant(error.kind, { result_idx: error.resultIdx });
    default:
      return error.kind;
  }
}

function debugUpgradeError(error: PackageUpgradeError): string {
  switch (error.kind) {
    case 'UnableToFetchPackage':
      return variant(error.kind, { package_id: error.packageId });
    case 'NotAPackage':
      return variant(error.kind, { object_id: error.objectId });
    case 'DigestDoesNotMatch':
      return variant(error.kind, { digest: `[${error.digest.join(', ')}]` });
    case 'UnknownUpgradePolicy':
      return variant(error.kind, { policy: error.policy });
    case 'PackageIDDoesNotMatch':
      return variant(error.kind, { package_id: error.packageId, ticket_id: error.ticketId });
    case 'IncompatibleUpgrade':
      return error.kind;
  }
}

/** The variant and its fields, as Rust's `Debug` prints them. */
export function debugExecutionError(error: ExecutionError): string {
  switch (error.kind) {
    case 'MoveObjectTooBig':
    case 'MovePackageTooBig':
      return variant(error.kind, { object_size: error.size, max_object_size: error.maxSize });
    case 'EffectsTooLarge':
    case 'WrittenObjectsTooLarge':
      return variant(error.kind, { current_size: error.size, max_size: error.maxSize });
    case 'MoveVectorElemTooBig':
    case 'MoveRawValueTooBig':
      return variant(error.kind, { value_size: error.size, max_scaled_size: error.maxSize });
    case 'CircularObjectOwnership':
      return variant(error.kind, { object: error.id });
    case 'NonExclusiveWriteInputObjectModified':
      return variant(error.kind, { id: error.id });
    case 'MovePrimitiveRuntimeError':
      return `${error.kind}(MoveLocationOpt(${error.location ? `Some(${debugLocation(error.location)})` : 'None'}))`;
    case 'MoveAbort':
      return `${error.kind}(${debugLocation(error.location)}, ${error.code})`;
    case 'CommandArgumentError':
      return variant(error.kind, { arg_idx: error.argIdx, kind: debugArgumentError(error.error) });
    case 'TypeArgumentError':
      return variant(error.kind, { argument_idx: error.argumentIdx, kind: error.error });
    case 'UnusedValueWithoutDrop':
      return variant(error.kind, { result_idx: error.resultIdx, secondary_idx: error.secondaryIdx });
    case 'InvalidPublicFunctionReturnType':
      return variant(error.kind, { idx: error.idx });
    case 'PackageUpgradeError':
      return variant(error.kind, { upgrade_error: debugUpgradeError(error.error) });
    case 'AddressDeniedForCoin':
      return variant(error.kind, { address: error.address, coin_type: JSON.stringify(error.coinType) });
    case 'ExecutionCancelledDueToSharedObjectCongestion':
      return variant(error.kind, {
        congested_objects: `CongestedObjects([${error.congestedObjects.join(', ')}])`,
      });
    case 'CoinTypeGlobalPause':
      return variant(error.kind, { coin_type: JSON.stringify(error.coinType) });
    default:
      return error.kind;
  }
}
