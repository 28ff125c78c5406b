import type { Ledger } from '../ledger/ledger.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import {
  type Checkpoint,
  type CheckpointSummary,
  checkpointOf,
  type EndOfEpochData,
} from '../types/checkpoint.js';
import {
  type CheckpointEntry,
  checkpointContentsDigest,
  checkpointDigest,
  encodeCheckpointContents,
} from '../types/checkpoint-bcs.js';
import type { Digest } from '../types/digest.js';
import { addGas, type GasSummary, NO_GAS } from '../types/effects.js';
import { effectsDigest } from '../types/effects-bcs.js';

export function checkpointEntry({ transaction, effects }: TransactionRecord): CheckpointEntry {
  const { kind } = transaction.data.kind;
  // Sui lists the placeholder signature of every other system transaction.
  const isSigned = kind !== 'Genesis' && kind !== 'EndOfEpochTransaction';
  return {
    digest: transaction.digest,
    effectsDigest: effectsDigest(effects),
    signatures: isSigned ? transaction.signatures : [],
  };
}

/** The BCS that the checkpoint's content digest is of. */
export function checkpointContents(ledger: LedgerReader, checkpoint: Checkpoint): Uint8Array {
  return (
    checkpoint.recorded?.contents ??
    encodeCheckpointContents(ledger.transactionsIn(checkpoint).map(checkpointEntry))
  );
}

let emptyContentDigest: Digest | undefined;

/** An idle node's ticks all share one digest. */
function contentDigestOf(records: readonly TransactionRecord[]): Digest {
  if (records.length > 0) return checkpointContentsDigest(records.map(checkpointEntry));
  emptyContentDigest ??= checkpointContentsDigest([]);
  return emptyContentDigest;
}

/** The transactions that are in no checkpoint yet. */
export function pendingTransactions(ledger: Ledger): TransactionRecord[] {
  return ledger.transactions.slice(ledger.previousCheckpoint?.networkTotalTransactions ?? 0);
}

/** The gas of the current epoch so far, pending transactions included. */
export function epochGas(ledger: Ledger, pending = pendingTransactions(ledger)): GasSummary {
  const previous = ledger.previousCheckpoint;
  const sealed = previous && !previous.endOfEpoch ? previous.epochRollingGas : NO_GAS;
  return pending.reduce((sum, { effects }) => addGas(sum, effects.gasUsed), sealed);
}

/** Seals the pending transactions, if any, in the next checkpoint. */
export function sealCheckpoint(ledger: Ledger, timestampMs: number, endOfEpoch?: EndOfEpochData): Checkpoint {
  const previous = ledger.previousCheckpoint;
  const pending = pendingTransactions(ledger);
  const summary: CheckpointSummary = {
    epoch: ledger.epochEnds.length,
    sequenceNumber: ledger.checkpoints.length,
    networkTotalTransactions: ledger.transactions.length,
    contentDigest: contentDigestOf(pending),
    previousDigest: previous?.digest,
    epochRollingGas: epochGas(ledger, pending),
    timestampMs,
    endOfEpoch,
  };
  const checkpoint = checkpointOf(
    summary,
    checkpointDigest(summary),
    previous?.networkTotalTransactions ?? 0,
  );
  ledger.append(checkpoint);
  return checkpoint;
}
