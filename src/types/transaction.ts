import type { Address, ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { ActiveJwk } from './jwk.js';
import type { ObjectDraft, ObjectRef, Version } from './object.js';
import type { ChangeEpoch, EpochStep, Prologue } from './system-kinds.js';
import type { TypeTag } from './type-tag.js';

export type Argument =
  | { readonly kind: 'GasCoin' }
  | { readonly kind: 'Input'; readonly index: number }
  | { readonly kind: 'Result'; readonly command: number }
  | { readonly kind: 'NestedResult'; readonly command: number; readonly result: number };

export type SharedMutability = 'Immutable' | 'Mutable' | 'NonExclusiveWrite';

export type WithdrawalSource =
  | { readonly kind: 'Sender' | 'Sponsor' }
  | { readonly kind: 'SenderAllowance'; readonly funder: Address; readonly allowance: ObjectId };

export type Input =
  | { readonly kind: 'Pure'; readonly bytes: Uint8Array }
  | { readonly kind: 'ImmOrOwnedObject'; readonly ref: ObjectRef }
  | {
      readonly kind: 'SharedObject';
      readonly id: ObjectId;
      readonly initialSharedVersion: Version;
      readonly mutability: SharedMutability;
    }
  | { readonly kind: 'Receiving'; readonly ref: ObjectRef }
  /** Reserves up to `amount` of an address's `Balance<coinType>`. */
  | {
      readonly kind: 'FundsWithdrawal';
      readonly amount: bigint;
      readonly coinType: TypeTag;
      readonly source: WithdrawalSource;
    };

export interface MoveCall {
  readonly kind: 'MoveCall';
  readonly package: ObjectId;
  readonly module: string;
  readonly function: string;
  readonly typeArguments: readonly TypeTag[];
  readonly arguments: readonly Argument[];
}

export type Command =
  | MoveCall
  | { readonly kind: 'TransferObjects'; readonly objects: readonly Argument[]; readonly address: Argument }
  | { readonly kind: 'SplitCoins'; readonly coin: Argument; readonly amounts: readonly Argument[] }
  | { readonly kind: 'MergeCoins'; readonly destination: Argument; readonly sources: readonly Argument[] }
  | {
      readonly kind: 'Publish';
      readonly modules: readonly Uint8Array[];
      readonly dependencies: readonly ObjectId[];
    }
  | {
      readonly kind: 'MakeMoveVec';
      readonly type: TypeTag | undefined;
      readonly elements: readonly Argument[];
    }
  | {
      readonly kind: 'Upgrade';
      readonly modules: readonly Uint8Array[];
      readonly dependencies: readonly ObjectId[];
      readonly package: ObjectId;
      readonly ticket: Argument;
    };

export interface Program {
  readonly inputs: readonly Input[];
  readonly commands: readonly Command[];
}

export type TransactionKind =
  | ({ readonly kind: 'ProgrammableTransaction' } & Program)
  | ({ readonly kind: 'ProgrammableSystemTransaction' } & Program)
  /** Only an object's data and owner are part of the transaction. */
  | { readonly kind: 'Genesis'; readonly objects: readonly ObjectDraft[] }
  | { readonly kind: 'EndOfEpochTransaction'; readonly steps: readonly EpochStep[] }
  | ({ readonly kind: 'ChangeEpoch' } & ChangeEpoch)
  | {
      readonly kind: 'RandomnessStateUpdate';
      readonly epoch: bigint;
      readonly round: bigint;
      readonly randomBytes: Uint8Array;
      readonly randomInitialSharedVersion: Version;
    }
  | {
      readonly kind: 'AuthenticatorStateUpdate';
      readonly epoch: bigint;
      readonly round: bigint;
      readonly newActiveJwks: readonly ActiveJwk[];
      readonly authenticatorInitialSharedVersion: Version;
    }
  | Prologue;

export interface GasData {
  /** Empty when gas is paid from the owner's address balance. */
  readonly payment: readonly ObjectRef[];
  readonly owner: Address;
  readonly price: bigint;
  readonly budget: bigint;
}

export interface ValidityWindow {
  readonly minEpoch: bigint | undefined;
  readonly maxEpoch: bigint | undefined;
  readonly minTimestamp: bigint | undefined;
  readonly maxTimestamp: bigint | undefined;
  readonly chain: Digest;
  readonly nonce: number;
}

export interface AllowedProposers {
  readonly epoch: bigint;
  readonly proposers: readonly number[];
}

export type Expiration =
  | { readonly kind: 'None' }
  | { readonly kind: 'Epoch'; readonly epoch: bigint }
  | ({ readonly kind: 'ValidDuring' } & ValidityWindow)
  | ({ readonly kind: 'Validity'; readonly allowedProposers: AllowedProposers | undefined } & ValidityWindow);

export interface TransactionData {
  readonly kind: TransactionKind;
  readonly sender: Address;
  readonly gas: GasData;
  readonly expiration: Expiration;
}

/** Made by `decodeTransaction` or `sealTransaction`, so the three forms agree. */
export interface Transaction {
  readonly data: TransactionData;
  readonly bytes: Uint8Array;
  readonly digest: Digest;
  /** Each starts with its scheme's flag. */
  readonly signatures: readonly Uint8Array[];
}

export function programOf(kind: TransactionKind): Program | undefined {
  return 'commands' in kind ? kind : undefined;
}

export function inputObjectId(input: Input): ObjectId | undefined {
  return 'ref' in input ? input.ref.id : input.kind === 'SharedObject' ? input.id : undefined;
}

/** The owned and immutable inputs, and the gas payment. */
export function ownedRefsOf({ kind, gas }: TransactionData): ObjectRef[] {
  const inputs = programOf(kind)?.inputs ?? [];
  return [...inputs.flatMap((input) => (input.kind === 'ImmOrOwnedObject' ? input.ref : [])), ...gas.payment];
}
