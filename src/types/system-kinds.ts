// The parts of the transactions that validators make. This node makes few of them, but a fork reads them all.
import type { ObjectId } from './address.js';
import type { Digest } from './digest.js';
import type { Version } from './object.js';
import type { TypeTag } from './type-tag.js';

export interface SystemPackage {
  readonly version: Version;
  readonly modules: readonly Uint8Array[];
  readonly dependencies: readonly ObjectId[];
}

export interface ChangeEpoch {
  /** The epoch that begins. */
  readonly epoch: bigint;
  readonly protocolVersion: bigint;
  readonly storageCharge: bigint;
  readonly computationCharge: bigint;
  readonly storageRebate: bigint;
  readonly nonRefundableStorageFee: bigint;
  readonly epochStartTimestampMs: bigint;
  readonly systemPackages: readonly SystemPackage[];
}

/** In the order of their numbers on the wire. */
export const TIMED_COMMANDS = [
  'MoveEntryPoint',
  'TransferObjects',
  'SplitCoins',
  'MergeCoins',
  'Publish',
  'MakeMoveVec',
  'Upgrade',
] as const;

/** How long each validator took to run a kind of command. */
export interface TimeObservation {
  readonly command: (typeof TIMED_COMMANDS)[number];
  readonly entryPoint:
    | {
        readonly package: ObjectId;
        readonly module: string;
        readonly function: string;
        readonly typeArguments: readonly TypeTag[];
      }
    | undefined;
  readonly durations: readonly {
    readonly validator: Uint8Array;
    readonly seconds: bigint;
    readonly nanos: number;
  }[];
}

/** In the order of their numbers on the wire. */
export const EPOCH_STEPS = [
  'ChangeEpoch',
  'AuthenticatorStateCreate',
  'AuthenticatorStateExpire',
  'RandomnessStateCreate',
  'CoinDenyListStateCreate',
  'BridgeStateCreate',
  'BridgeCommitteeInit',
  'StoreExecutionTimeObservations',
  'AccumulatorRootCreate',
  'CoinRegistryCreate',
  'DisplayRegistryCreate',
  'AddressAliasStateCreate',
  'WriteAccumulatorStorageCost',
  'ForwardingAddressRegistryCreate',
] as const;

type StepWithData =
  | ({ readonly kind: 'ChangeEpoch' } & ChangeEpoch)
  | {
      readonly kind: 'AuthenticatorStateExpire';
      readonly minEpoch: bigint;
      readonly initialSharedVersion: Version;
    }
  | { readonly kind: 'BridgeStateCreate'; readonly chain: Digest }
  | { readonly kind: 'BridgeCommitteeInit'; readonly bridgeVersion: Version }
  | { readonly kind: 'StoreExecutionTimeObservations'; readonly observations: readonly TimeObservation[] }
  | { readonly kind: 'WriteAccumulatorStorageCost'; readonly storageCost: bigint };

export type EpochStep =
  StepWithData | { readonly kind: Exclude<(typeof EPOCH_STEPS)[number], StepWithData['kind']> };

export interface CancelledTransaction {
  readonly digest: Digest;
  /** `startVersion` is set in the second form. The version says why it was cancelled. */
  readonly assignments: readonly {
    readonly id: ObjectId;
    readonly startVersion: Version | undefined;
    readonly version: Version;
  }[];
}

export interface Cancellations {
  readonly form: 1 | 2;
  readonly transactions: readonly CancelledTransaction[];
}

export const NO_CANCELLATIONS: Cancellations = { form: 2, transactions: [] };

export const PROLOGUE_KINDS = [
  'ConsensusCommitPrologue',
  'ConsensusCommitPrologueV2',
  'ConsensusCommitPrologueV3',
  'ConsensusCommitPrologueV4',
] as const;

/** Sets the Clock. */
export interface Prologue {
  readonly kind: (typeof PROLOGUE_KINDS)[number];
  readonly epoch: bigint;
  readonly round: bigint;
  readonly commitTimestampMs: bigint;
  /** From the second version. */
  readonly consensusCommitDigest?: Digest | undefined;
  /** From the third, when a round has several commits. */
  readonly subDagIndex?: bigint | undefined;
  /** From the third. */
  readonly cancellations?: Cancellations | undefined;
  /** From the fourth. */
  readonly additionalStateDigest?: Digest | undefined;
}
