import type { Owner, Version } from './object.js';
import type { Rejection } from './rejection.js';

function debugVersion(version: Version | undefined): string {
  return version === undefined ? 'None' : `Some(SequenceNumber(${version}))`;
}

function hexVersion(version: Version): string {
  return `0x${version.toString(16)}`;
}

function debugOwner(owner: Owner): string {
  switch (owner.kind) {
    case 'address':
      return `AddressOwner(${owner.address})`;
    case 'object':
      return `ObjectOwner(${owner.address})`;
    case 'shared':
      return `Shared { initial_shared_version: SequenceNumber(${owner.initialSharedVersion}) }`;
    case 'immutable':
      return 'Immutable';
    case 'consensusAddress':
      return `ConsensusAddressOwner { start_version: SequenceNumber(${owner.startVersion}), owner: ${owner.address} }`;
  }
}

function debugList(texts: readonly string[]): string {
  return `[${texts.map((text) => JSON.stringify(text)).join(', ')}]`;
}

/** Sui's wording, which clients match on. Its slips of grammar are kept for that reason. */
export function formatRejection(rejection: Rejection): string {
  switch (rejection.kind) {
    case 'ObjectLockConflict': {
      const { object, holder, validators } = rejection;
      const cause = `Object (${object.id}, SequenceNumber(${object.version}), o#${object.digest}) already locked by a different transaction: TransactionDigest(${holder})`;
      return `Transaction is rejected as invalid by more than 1/3 of validators by stake (non-retriable). Non-retriable errors: [${cause} { ${validators.join(', ')} } with 10000 stake].`;
    }
    case 'NotSharedObjectError':
      return 'Object used as shared is not shared';
    case 'NotOwnedObjectError':
      return 'Object used as owned is not owned';
    case 'DuplicateObjectRefInput':
      return "The transaction inputs contain duplicated ObjectRef's";
    case 'EmptyCommandInput':
      return 'TransferObjects, MergeCoin, and Publish cannot have empty arguments. If MakeMoveVec has empty arguments, it must have a type specified';
    case 'PostRandomCommandRestrictions':
      return 'Commands following a command with Random can only be TransferObjects or MergeCoins';
    case 'MutableObjectUsedMoreThanOnce':
      return `Mutable object ${rejection.objectId} cannot appear more than one in one transaction`;
    case 'ImmutableParameterExpectedError':
      return 'Mutable parameter provided, immutable parameter expected';
    case 'MutableParameterExpected':
      return 'Immutable parameter provided, mutable parameter expected';
    case 'MovePackageAsObject':
      return `A move object is expected, instead a move package is passed: ${rejection.objectId}`;
    case 'MoveObjectAsPackage':
      return `A move package is expected, instead a move object is passed: ${rejection.objectId}`;
    case 'InvalidGasObject':
      return `Object ${rejection.objectId} is not a gas object`;
    case 'IncorrectUserSignature':
      return `Transaction was not signed by the correct sender: ${rejection.error}`;
    case 'InvalidIdentifier':
      return `Invalid identifier found in the transaction: ${rejection.error}`;
    case 'InvalidWithdrawReservation':
      return `Invalid withdraw reservation: ${rejection.error}`;
    case 'InvalidExpiration':
      return `Invalid transaction expiration: ${rejection.error}`;
    case 'Unsupported':
      return `Feature is not supported: ${rejection.error}`;
    case 'ObjectNotFound':
      return `Could not find the referenced object ${rejection.objectId} at version ${debugVersion(rejection.version)}`;
    case 'ObjectVersionUnavailableForConsumption': {
      const { id, version, digest } = rejection.provided;
      return `Transaction needs to be rebuilt because object ${id} version ${hexVersion(version)} (${digest}) is unavailable for consumption, current version: ${hexVersion(rejection.currentVersion)}`;
    }
    case 'DependentPackageNotFound':
      return `Dependent package not found on-chain: ${rejection.packageId}`;
    case 'SizeLimitExceeded':
      return `Size limit exceeded: ${rejection.limit} is ${rejection.value}`;
    case 'InvalidChildObjectArgument':
      return `Object ${rejection.childId} is owned by object ${rejection.parentId}. Objects owned by other objects cannot be used as input arguments`;
    case 'InvalidObjectDigest':
      return `Invalid Object digest for object ${rejection.objectId}. Expected digest : ${rejection.expectedDigest}`;
    case 'GasObjectNotOwnedObject':
      return `Gas object is not an owned object with owner: ${debugOwner(rejection.owner)}`;
    case 'GasBudgetTooHigh':
      return `Gas budget: ${rejection.gasBudget} is higher than max: ${rejection.maxBudget}`;
    case 'GasBudgetTooLow':
      return `Gas budget: ${rejection.gasBudget} is lower than min: ${rejection.minBudget}`;
    case 'GasBalanceTooLow':
      return `Balance of gas object ${rejection.gasBalance} is lower than the needed amount: ${rejection.neededGasAmount}`;
    case 'GasPriceUnderRGP':
      return `Gas price ${rejection.gasPrice} under reference gas price (RGP) ${rejection.referenceGasPrice}`;
    case 'GasPriceTooHigh':
      return `Gas price cannot exceed ${rejection.maxGasPrice} mist`;
    case 'MaxPublishCountExceeded':
      return `${rejection.maxPublishCommands} max publish/upgrade commands allowed, ${rejection.publishCount} provided`;
    case 'AddressDeniedForCoin':
      return `Address ${rejection.address} is denied for coin ${rejection.coinType}`;
    case 'CoinTypeGlobalPause':
      return `Coin type is globally paused for use: ${rejection.coinType}`;
    case 'TransactionAlreadyExecuted':
      return `Transaction ${rejection.digest} was already executed`;
    case 'InvalidChainId':
      return `Transaction chain ID ${rejection.provided} does not match network chain ID ${rejection.expected}.`;
    case 'InvalidSignature':
      return `Signature is not valid: ${rejection.error}`;
    case 'IncorrectSigner':
      return `Value was not signed by the correct sender: ${rejection.error}`;
    case 'InvalidAddress':
      return 'Invalid address';
    case 'SignerSignatureAbsent':
      return `Required Signature from ${rejection.expected} is absent ${debugList(rejection.actual)}`;
    case 'SignerSignatureNumberMismatch':
      return `Expect ${rejection.expected} signer signatures but got ${rejection.actual}`;
    case 'MalformedSignature':
      return rejection.error;
    case 'TransactionExpired':
      return 'Transaction Expired';
  }
}

function debugField(value: unknown): string {
  if (Array.isArray(value)) return debugList(value);
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

const UNQUOTED_FIELDS = ['objectId', 'packageId', 'childId', 'parentId', 'address'];

/** The variant and its fields, as Rust's `Debug` prints them. */
export function debugRejection(rejection: Rejection): string {
  const { kind } = rejection;
  switch (rejection.kind) {
    case 'Unsupported':
      return `${kind}(${JSON.stringify(rejection.error)})`;
    case 'ObjectNotFound':
      return `${kind} { object_id: ${rejection.objectId}, version: ${debugVersion(rejection.version)} }`;
    case 'ObjectVersionUnavailableForConsumption': {
      const { id, version, digest } = rejection.provided;
      return `${kind} { provided_obj_ref: (${id}, SequenceNumber(${version}), o#${digest}), current_version: SequenceNumber(${rejection.currentVersion}) }`;
    }
    case 'InvalidObjectDigest':
      return `${kind} { object_id: ${rejection.objectId}, expected_digest: o#${rejection.expectedDigest} }`;
    case 'GasObjectNotOwnedObject':
      return `${kind} { owner: ${debugOwner(rejection.owner)} }`;
    default: {
      const fields = Object.entries(rejection)
        .filter(([name]) => name !== 'kind')
        .map(([name, value]) => {
          const rustName = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
          return `${rustName}: ${UNQUOTED_FIELDS.includes(name) ? value : debugField(value)}`;
        });
      return fields.length === 0 ? kind : `${kind} { ${fields.join(', ')} }`;
    }
  }
}
