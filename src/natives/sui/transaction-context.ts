import type { Address, ObjectId } from '../../types/address.js';
import { freshObjectId } from '../../types/object-id.js';

/** What `sui::tx_context` tells of the running transaction. Its programs all share one. */
export interface TransactionContext {
  readonly sender: Address;
  /** The gas owner, when that is not the sender. */
  readonly sponsor: Address | undefined;
  readonly digest: Uint8Array;
  readonly epoch: bigint;
  readonly epochTimestampMs: bigint;
  readonly referenceGasPrice: bigint;
  readonly gasPrice: bigint;
  readonly gasBudget: bigint;
  /** As in `EpochContext`. */
  readonly isStrict?: boolean | undefined;
  /** Starts at 0. */
  idsCreated: number;
}

export function takeFreshId(context: TransactionContext): ObjectId {
  return freshObjectId(context.digest, context.idsCreated++);
}
