import { type BcsReader, decodeBcs } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import { checkpointOf } from '../types/checkpoint.js';
import { decodeCheckpointSummary, encodeCheckpointSummary } from '../types/checkpoint-bcs.js';
import { decodeEffects, encodeEffects } from '../types/effects-bcs.js';
import { readEvent, writeEvent } from '../types/event.js';
import type { FailureDetail } from '../types/execution-error.js';
import { moveLocationCodec } from '../types/failure-bcs.js';
import { readObject, sealObject, writeObject } from '../types/object-bcs.js';
import { decodeTransactionData } from '../types/transaction-bcs.js';
import { isTransactionRecord, type JournalItem, type TransactionRecord } from './records.js';

// This is the stored format: data directories hold these bytes. Digests are stored too, so that
// reading a chain back hashes nothing.

function writeFailureDetail(writer: BcsWriter, detail: FailureDetail): void {
  writer.option(detail.message, (_, message) => writer.string(message));
  writer.option(detail.callStack, (_, frames) => writer.vector(frames, moveLocationCodec.write));
}

function readFailureDetail(reader: BcsReader): FailureDetail {
  return {
    message: reader.option(() => reader.string()),
    callStack: reader.option(() => reader.vector(moveLocationCodec.read)),
  };
}

function writeRecord(writer: BcsWriter, record: TransactionRecord): void {
  writer.u64(record.sequence).bytes(encodeEffects(record.effects)).bytes(record.transaction.bytes);
  writer.vector(record.transaction.signatures, (_, signature) => writer.bytes(signature));
  writer.vector(record.events, writeEvent);
  writer.vector(record.written, (_, object) => {
    writeObject(writer, object);
    writer.digest(object.digest);
  });
  writer.vector(record.unchangedLoaded, (_, id) => writer.address(id));
  writer.option(record.failureDetail, writeFailureDetail).u64(record.executedAtMs);
}

function readRecord(reader: BcsReader): TransactionRecord {
  const sequence = Number(reader.u64());
  const effects = decodeEffects(reader.bytes());
  const bytes = reader.bytes();
  const signatures = reader.vector(() => reader.bytes());
  return {
    sequence,
    transaction: { data: decodeTransactionData(bytes), bytes, digest: effects.transactionDigest, signatures },
    effects,
    events: reader.vector(readEvent),
    written: reader.vector(() => sealObject(readObject(reader), reader.digest())),
    unchangedLoaded: reader.vector(() => reader.address()),
    failureDetail: reader.option(readFailureDetail),
    executedAtMs: Number(reader.u64()),
  };
}

const TRANSACTION = 0;
const CHECKPOINT = 1;

export function encodeJournalItem(item: JournalItem): Uint8Array {
  return encodeBcs((writer) => {
    if (isTransactionRecord(item)) writeRecord(writer.uleb(TRANSACTION), item);
    else
      writer
        .uleb(CHECKPOINT)
        .bytes(encodeCheckpointSummary(item))
        .digest(item.digest)
        .u64(item.firstTransaction);
  });
}

/** The item keeps views of `bytes`, so the caller must not reuse them. */
export function decodeJournalItem(bytes: Uint8Array): JournalItem {
  return decodeBcs(bytes, (reader) => {
    if (reader.variant(CHECKPOINT + 1) === TRANSACTION) return readRecord(reader);
    return checkpointOf(decodeCheckpointSummary(reader.bytes()), reader.digest(), Number(reader.u64()));
  });
}
