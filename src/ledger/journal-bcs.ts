import type { BcsReader } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import { lastingCopy } from '../types/bytes.js';
import { type Checkpoint, checkpointOf } from '../types/checkpoint.js';
import { encodeCheckpointSummary, readCheckpointSummary } from '../types/checkpoint-bcs.js';
import { DIGEST_LENGTH } from '../types/digest.js';
import { encodeEffects, readEffects, skimEffects } from '../types/effects-bcs.js';
import { readEvent, writeEvent } from '../types/event.js';
import type { FailureDetail } from '../types/execution-error.js';
import { moveLocationCodec } from '../types/failure-bcs.js';
import { isLive, type SuiObject } from '../types/object.js';
import { readObject, sealObject, writeObject } from '../types/object-bcs.js';
import { readTransactionData } from '../types/transaction-bcs.js';
import type { BaseEdge } from './base.js';
import { LazyCheckpoint, LazyRecord, type RecordBody } from './lazy-items.js';
import type { ObjectState } from './reader.js';
import { isTransactionRecord, type JournalItem, type TransactionRecord } from './records.js';
import { decodeStored, StoredReader } from './stored-reader.js';

// This is the stored format: data directories hold these bytes. Digests are stored too, so that
// reading a chain back hashes nothing.

function writeSealedObject(writer: BcsWriter, object: SuiObject): void {
  writeObject(writer, object);
  writer.digest(object.digest);
}

function readSealedObject(reader: BcsReader): SuiObject {
  return sealObject(readObject(reader), reader.digest());
}

function writeCheckpoint(writer: BcsWriter, checkpoint: Checkpoint): void {
  writer
    .bytes(encodeCheckpointSummary(checkpoint))
    .digest(checkpoint.digest)
    .u64(checkpoint.firstTransaction);
}

function readCheckpoint(reader: StoredReader): Checkpoint {
  return checkpointOf(reader.nested(readCheckpointSummary), reader.digest(), Number(reader.u64()));
}

const STATE_KINDS = ['live', 'deleted', 'wrapped'] as const;

export function writeObjectState(writer: BcsWriter, state: ObjectState): void {
  writer.uleb(STATE_KINDS.indexOf(isLive(state) ? 'live' : state.kind));
  if (isLive(state)) writeSealedObject(writer, state);
  else writer.address(state.id).u64(state.version).digest(state.previousTransaction);
}

export function readObjectState(reader: BcsReader): ObjectState {
  const kind = reader.variantOf(STATE_KINDS);
  if (kind === 'live') return readSealedObject(reader);
  return { kind, id: reader.address(), version: reader.u64(), previousTransaction: reader.digest() };
}

export function writeBaseEdge(writer: BcsWriter, edge: BaseEdge): void {
  writeCheckpoint(writer.digest(edge.chain), edge.checkpoint);
  writer.u64(edge.events).option(edge.epochEnd, writeCheckpoint);
  writer.vector(edge.opening, writeSealedObject).bool(edge.keepsTombstones);
}

export function readBaseEdge(reader: StoredReader): BaseEdge {
  return {
    chain: reader.digest(),
    checkpoint: readCheckpoint(reader),
    events: Number(reader.u64()),
    epochEnd: reader.option(() => readCheckpoint(reader)),
    opening: reader.vector(readSealedObject),
    keepsTombstones: reader.bool(),
  };
}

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
  writer.vector(record.written, writeSealedObject);
  writer.vector(record.unchangedLoaded, (_, id) => writer.address(id));
  writer.option(record.failureDetail, writeFailureDetail).u64(record.executedAtMs);
}

function decodeBody(item: Uint8Array): RecordBody {
  const reader = new StoredReader(item);
  reader.uleb();
  reader.u64();
  const effects = reader.nested(readEffects);
  const bytes = reader.bytes();
  const data = decodeStored(bytes, readTransactionData);
  const signatures = reader.vector(() => reader.bytes());
  return { transaction: { data, bytes, digest: effects.transactionDigest, signatures }, effects };
}

const NOTHING: readonly never[] = [];

function sharedIfEmpty<Element>(elements: readonly Element[]): readonly Element[] {
  return elements.length === 0 ? NOTHING : elements;
}

function readRecord(reader: StoredReader): TransactionRecord {
  const sequence = reader.count();
  const effectsEnd = reader.length() + reader.offset;
  const { transactionDigest, changeCount } = skimEffects(reader);
  reader.offset = effectsEnd;
  // The transaction and its signatures.
  reader.skipBytes();
  reader.vector(() => reader.skipBytes());
  const events = sharedIfEmpty(reader.vector(readEvent));
  const written = reader.vector(readSealedObject);
  const unchangedLoaded = sharedIfEmpty(reader.vector(() => reader.address()));
  return new LazyRecord(
    reader.source,
    decodeBody,
    sequence,
    transactionDigest,
    changeCount === written.length,
    events,
    written,
    unchangedLoaded,
    reader.option(readFailureDetail),
    reader.count(),
  );
}

const U64_LENGTH = 8;
const TRANSACTION = 0;
const CHECKPOINT = 1;

export function encodeJournalItem(item: JournalItem): Uint8Array {
  return encodeBcs((writer) => {
    if (isTransactionRecord(item)) writeRecord(writer.uleb(TRANSACTION), item);
    else writeCheckpoint(writer.uleb(CHECKPOINT), item);
  });
}

/** The length of a checkpoint that follows another, ends no epoch and has no commitments. */
const PLAIN_CHECKPOINT_LENGTH = 180;

function decodeCheckpoint(item: Uint8Array): Checkpoint {
  return decodeStored(item.subarray(1), readCheckpoint);
}

/** A plain checkpoint has its numbers at fixed places. */
function skimCheckpoint(reader: StoredReader): Checkpoint {
  const summaryEnd = reader.length() + reader.offset;
  const [epoch, sequenceNumber, transactions] = [reader.count(), reader.count(), reader.count()];
  // Its contents' digest, the optional previous digest, and the gas.
  reader.offset += 2 * (1 + DIGEST_LENGTH) + 1 + 4 * U64_LENGTH;
  const timestampMs = reader.count();
  reader.offset = summaryEnd;
  reader.skipBytes();
  return new LazyCheckpoint(
    reader.source,
    decodeCheckpoint,
    epoch,
    sequenceNumber,
    transactions,
    timestampMs,
    reader.count(),
  );
}

function readItem(reader: StoredReader): JournalItem {
  if (reader.variant(CHECKPOINT + 1) === TRANSACTION) return readRecord(reader);
  return reader.source.length === PLAIN_CHECKPOINT_LENGTH ? skimCheckpoint(reader) : readCheckpoint(reader);
}

/** `bytes` may be reused afterwards. */
export function decodeJournalItem(bytes: Uint8Array): JournalItem {
  return decodeStored(lastingCopy(bytes), readItem);
}
