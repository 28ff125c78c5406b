import type { Digest } from './digest.js';

/** What a transaction can learn of its epoch. */
export interface EpochContext {
  readonly epoch: number;
  readonly startTimestampMs: number;
  readonly referenceGasPrice: bigint;
  /** The digest of the genesis checkpoint. */
  readonly chain: Digest;
  /** The natives that only mainnet has switched off are off here too. */
  readonly isStrict?: boolean | undefined;
}
