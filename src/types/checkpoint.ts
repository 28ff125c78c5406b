import type { Digest } from './digest.js';
import type { GasSummary } from './effects.js';

export interface CommitteeMember {
  /** A BLS12-381 public key of 96 bytes. */
  readonly publicKey: Uint8Array;
  readonly stake: bigint;
}

export interface Commitment {
  readonly kind: 'ECMHLiveObjectSetDigest' | 'CheckpointArtifactsDigest';
  readonly digest: Digest;
}

/** What a network's checkpoint has, and one of this node's does not. */
export interface RecordedParts {
  readonly commitments: readonly Commitment[];
  readonly epochCommitments: readonly Commitment[];
  readonly versionSpecificData: Uint8Array;
  /** The BCS of its contents, which its transactions do not determine. */
  readonly contents?: Uint8Array;
}

export interface EndOfEpochData {
  readonly nextCommittee: readonly CommitteeMember[];
  readonly nextProtocolVersion: number;
}

export interface CheckpointSummary {
  readonly epoch: number;
  readonly sequenceNumber: number;
  /** Transactions up to and including this checkpoint's. */
  readonly networkTotalTransactions: number;
  readonly contentDigest: Digest;
  readonly previousDigest: Digest | undefined;
  readonly epochRollingGas: GasSummary;
  readonly timestampMs: number;
  readonly endOfEpoch: EndOfEpochData | undefined;
  readonly recorded?: RecordedParts | undefined;
}

export interface Checkpoint extends CheckpointSummary {
  readonly digest: Digest;
  /** It holds the transactions from this sequence number up to `networkTotalTransactions`. */
  readonly firstTransaction: number;
}

/** Spelled out, because spreading the summary would give each checkpoint a hidden class of its own. */
export function checkpointOf(
  summary: CheckpointSummary,
  digest: Digest,
  firstTransaction: number,
): Checkpoint {
  return {
    epoch: summary.epoch,
    sequenceNumber: summary.sequenceNumber,
    networkTotalTransactions: summary.networkTotalTransactions,
    contentDigest: summary.contentDigest,
    previousDigest: summary.previousDigest,
    epochRollingGas: summary.epochRollingGas,
    timestampMs: summary.timestampMs,
    endOfEpoch: summary.endOfEpoch,
    recorded: summary.recorded,
    digest,
    firstTransaction,
  };
}
