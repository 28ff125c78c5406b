import type { LedgerReader } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import { type Digest, digestOf } from '../types/digest.js';
import { effectsDigest } from '../types/effects-bcs.js';

/** A record belongs to one history, whatever is reverted. */
const hashes = new WeakMap<TransactionRecord, Digest>();

/**
 * Identifies all history up to and including a transaction. Its digest does not: after a revert the same
 * transaction can run again, on other state. Sealing it in a checkpoint, or a restart, leaves the hash as it is.
 */
export function historyHash(ledger: LedgerReader, record: TransactionRecord): Digest {
  const checkpoint = ledger.checkpointOf(record);
  const first = checkpoint?.firstTransaction ?? ledger.latestCheckpoint.networkTotalTransactions;
  let hash = (checkpoint ? checkpoint.previousDigest : ledger.latestCheckpoint.digest) ?? '';
  const unhashed: TransactionRecord[] = [];
  for (let sequence = record.sequence; sequence >= first; sequence--) {
    const earlier = ledger.transactions.get(sequence) as TransactionRecord;
    const known = hashes.get(earlier);
    if (known) {
      hash = known;
      break;
    }
    unhashed.push(earlier);
  }
  for (const each of unhashed.reverse()) {
    hash = digestOf('History', Buffer.from(`${hash} ${effectsDigest(each.effects)}`));
    hashes.set(each, hash);
  }
  return hash;
}
