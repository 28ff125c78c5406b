import type { Address, ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { ExecutionError } from './execution-error.js';
import { type Owner, owningAddress, type Version } from './object.js';
import type { TypeTag } from './type-tag.js';

export interface GasSummary {
  readonly computationCost: bigint;
  readonly storageCost: bigint;
  readonly storageRebate: bigint;
  readonly nonRefundableStorageFee: bigint;
}

export const NO_GAS: GasSummary = {
  computationCost: 0n,
  storageCost: 0n,
  storageRebate: 0n,
  nonRefundableStorageFee: 0n,
};

export function addGas(left: GasSummary, right: GasSummary): GasSummary {
  return {
    computationCost: left.computationCost + right.computationCost,
    storageCost: left.storageCost + right.storageCost,
    storageRebate: left.storageRebate + right.storageRebate,
    nonRefundableStorageFee: left.nonRefundableStorageFee + right.nonRefundableStorageFee,
  };
}

/** What the gas owner pays; negative when the rebate is larger. */
export function netGas(gas: GasSummary): bigint {
  return gas.computationCost + gas.storageCost - gas.storageRebate;
}

/** A deposit to (`Merge`) or a withdrawal from (`Split`) an address balance. */
export interface AccumulatorWrite {
  readonly kind: 'AccumulatorWrite';
  readonly address: Address;
  /** `Balance<T>`. */
  readonly type: TypeTag;
  readonly operation: 'Merge' | 'Split';
  readonly amount: bigint;
}

export interface StreamedEvent {
  /** Among all the events of its transaction. */
  readonly index: number;
  readonly digest: Digest;
}

/** The authenticated events that a transaction adds to the stream of the package at `address`. */
export interface EventStreamWrite extends Omit<AccumulatorWrite, 'operation' | 'amount'> {
  readonly operation: 'Merge';
  readonly events: readonly StreamedEvent[];
}

export interface ObjectChange {
  readonly id: ObjectId;
  /** `undefined` when the object did not exist at the top level. */
  readonly input: { readonly version: Version; readonly digest: Digest; readonly owner: Owner } | undefined;
  /** `undefined` when it was deleted or wrapped. An object's new version is the Lamport version. */
  readonly output:
    | { readonly kind: 'ObjectWrite'; readonly digest: Digest; readonly owner: Owner }
    | { readonly kind: 'PackageWrite'; readonly version: Version; readonly digest: Digest }
    | AccumulatorWrite
    | EventStreamWrite
    | undefined;
  readonly idOperation: 'None' | 'Created' | 'Deleted';
}

export function isBalanceWrite(output: ObjectChange['output']): output is AccumulatorWrite {
  return output?.kind === 'AccumulatorWrite' && 'amount' in output;
}

/** The address that a change leaves with the object, also as a party, or whose balance it changes. */
export function holderAfter({ output }: ObjectChange): Address | undefined {
  if (isBalanceWrite(output)) return output.address;
  return output?.kind === 'ObjectWrite' ? owningAddress(output.owner) : undefined;
}

export type UnchangedConsensusObject =
  | {
      readonly kind: 'ReadOnlyRoot';
      readonly id: ObjectId;
      readonly version: Version;
      readonly digest: Digest;
    }
  /** An input that was deleted, or left its party, at `version` earlier in the epoch. */
  | {
      readonly kind: 'MutateConsensusStreamEnded' | 'ReadConsensusStreamEnded';
      readonly id: ObjectId;
      readonly version: Version;
    }
  /** An input of a transaction that consensus cancelled. The version is one of `CANCELLATION_VERSIONS`. */
  | { readonly kind: 'Cancelled'; readonly id: ObjectId; readonly version: Version }
  | { readonly kind: 'PerEpochConfig'; readonly id: ObjectId };

/** Numbers past any real version, which give the reason for a cancellation. */
export const CANCELLATION_VERSIONS = {
  CANCELLED_READ: 2n ** 63n,
  CONGESTED: 2n ** 63n + 1n,
  RANDOMNESS_UNAVAILABLE: 2n ** 63n + 2n,
} as const;

export interface Failure {
  readonly error: ExecutionError;
  readonly command: number | undefined;
}

/** Sui's `TransactionEffectsV2`. */
export interface Effects {
  /** `undefined` on success. */
  readonly failure: Failure | undefined;
  readonly epoch: number;
  readonly gasUsed: GasSummary;
  readonly transactionDigest: Digest;
  /** An index into `changedObjects`. */
  readonly gasObjectIndex: number | undefined;
  readonly eventsDigest: Digest | undefined;
  /** Sorted by `compareDigests`. */
  readonly dependencies: readonly Digest[];
  readonly lamportVersion: Version;
  /** Sorted by ID. */
  readonly changedObjects: readonly ObjectChange[];
  readonly unchangedConsensusObjects: readonly UnchangedConsensusObject[];
  /** Only on effects that a network recorded in Sui's first format: the bytes that their digest is of. */
  readonly firstFormat?: Uint8Array;
}

export type ChangeKind =
  | 'created'
  | 'mutated'
  | 'unwrapped'
  | 'deleted'
  | 'wrapped'
  | 'unwrappedThenDeleted'
  | 'createdThenWrapped'
  | 'accumulator';

export function changeKindOf({ input, output, idOperation }: ObjectChange): ChangeKind {
  if (output?.kind === 'AccumulatorWrite') return 'accumulator';
  if (output) return input ? 'mutated' : idOperation === 'Created' ? 'created' : 'unwrapped';
  if (idOperation === 'Deleted') return input ? 'deleted' : 'unwrappedThenDeleted';
  return input ? 'wrapped' : 'createdThenWrapped';
}
