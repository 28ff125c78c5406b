import type { Digest } from './digest.js';

/** What a transaction can learn of its epoch. */
export interface EpochContext {
  readonly epoch: number;
  readonly startTimestampMs: number;
  readonly referenceGasPrice: bigint;
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
}
