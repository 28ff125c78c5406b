import type { Address, ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { ObjectRef, Owner, Version } from './object.js';
import { formatRejection } from './rejection-text.js';

/** Sui's `UserInputError`, under its names. Fields are in Sui's order, which its debug form shows. */
export type UserInputError =
  | {
      readonly kind:
        | 'NotSharedObjectError'
        | 'NotOwnedObjectError'
        | 'DuplicateObjectRefInput'
        | 'EmptyCommandInput'
        | 'PostRandomCommandRestrictions';
    }
  | {
      readonly kind:
        | 'MutableObjectUsedMoreThanOnce'
        | 'ImmutableParameterExpectedError'
        | 'MutableParameterExpected'
        | 'MovePackageAsObject'
        | 'MoveObjectAsPackage'
        | 'InvalidGasObject';
      readonly objectId: ObjectId;
    }
  | {
      readonly kind:
        | 'IncorrectUserSignature'
        | 'InvalidIdentifier'
        | 'InvalidWithdrawReservation'
        | 'InvalidExpiration'
        | 'Unsupported';
      readonly error: string;
    }
  | { readonly kind: 'ObjectNotFound'; readonly objectId: ObjectId; readonly version: Version | undefined }
  | {
      readonly kind: 'ObjectVersionUnavailableForConsumption';
      readonly provided: ObjectRef;
      readonly currentVersion: Version;
    }
  | { readonly kind: 'DependentPackageNotFound'; readonly packageId: ObjectId }
  | { readonly kind: 'SizeLimitExceeded'; readonly limit: string; readonly value: string }
  | { readonly kind: 'InvalidChildObjectArgument'; readonly childId: ObjectId; readonly parentId: ObjectId }
  | { readonly kind: 'InvalidObjectDigest'; readonly objectId: ObjectId; readonly expectedDigest: Digest }
  | { readonly kind: 'GasObjectNotOwnedObject'; readonly owner: Owner }
  | { readonly kind: 'GasBudgetTooHigh'; readonly gasBudget: bigint; readonly maxBudget: bigint }
  | { readonly kind: 'GasBudgetTooLow'; readonly gasBudget: bigint; readonly minBudget: bigint }
  | { readonly kind: 'GasBalanceTooLow'; readonly gasBalance: bigint; readonly neededGasAmount: bigint }
  | { readonly kind: 'GasPriceUnderRGP'; readonly gasPrice: bigint; readonly referenceGasPrice: bigint }
  | { readonly kind: 'GasPriceTooHigh'; readonly maxGasPrice: bigint }
  | {
      readonly kind: 'MaxPublishCountExceeded';
      readonly maxPublishCommands: number;
      readonly publishCount: number;
    }
  | { readonly kind: 'AddressDeniedForCoin'; readonly address: Address; readonly coinType: string }
  | { readonly kind: 'TransactionAlreadyExecuted'; readonly digest: Digest }
  | { readonly kind: 'CoinTypeGlobalPause'; readonly coinType: string }
  | { readonly kind: 'InvalidChainId'; readonly provided: string; readonly expected: string };

export type SignatureError =
  | { readonly kind: 'InvalidSignature' | 'IncorrectSigner'; readonly error: string }
  /** A zkLogin signature is not that of the address it was checked for. */
  | { readonly kind: 'InvalidAddress' }
  | {
      readonly kind: 'SignerSignatureAbsent';
      readonly expected: string;
      readonly actual: readonly Address[];
    }
  | { readonly kind: 'SignerSignatureNumberMismatch'; readonly expected: number; readonly actual: number }
  /** The bytes are no signature of any scheme. Sui finds this while it reads the request. */
  | { readonly kind: 'MalformedSignature'; readonly error: string };

/** Another transaction in flight has the object. `validators` are the short names of those that say so. */
export interface LockConflict {
  readonly kind: 'ObjectLockConflict';
  readonly object: ObjectRef;
  readonly holder: Digest;
  readonly validators: readonly string[];
}

export type Rejection =
  UserInputError | SignatureError | LockConflict | { readonly kind: 'TransactionExpired' };

const SIGNATURE_ERROR_KINDS: readonly Rejection['kind'][] = [
  'InvalidSignature',
  'IncorrectSigner',
  'InvalidAddress',
  'SignerSignatureAbsent',
  'SignerSignatureNumberMismatch',
  'MalformedSignature',
];

export function isSignatureError(rejection: Rejection): rejection is SignatureError {
  return SIGNATURE_ERROR_KINDS.includes(rejection.kind);
}

export function isUserInputError(rejection: Rejection): rejection is UserInputError {
  return (
    rejection.kind !== 'TransactionExpired' &&
    rejection.kind !== 'ObjectLockConflict' &&
    !isSignatureError(rejection)
  );
}

/** Refused before execution: nothing changes and no gas is charged. The message is Sui's. */
export class TransactionRejected extends Error {
  override readonly name = 'TransactionRejected';

  constructor(readonly rejection: Rejection) {
    super(formatRejection(rejection));
  }
}

export function reject(rejection: Rejection): never {
  throw new TransactionRejected(rejection);
}

/** The message with the words that Sui's full node puts before it. */
export function rejectionText({ rejection, message }: TransactionRejected): string {
  if (isSignatureError(rejection)) return `Invalid user signature: ${message}`;
  return isUserInputError(rejection) ? `Error checking transaction input objects: ${message}` : message;
}
