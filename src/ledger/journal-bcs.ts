import { type BcsReader, decodeBcs } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import { type Checkpoint, checkpointOf } from '../types/checkpoint.js';
import { decodeCheckpointSummary, encodeCheckpointSummary } from '../types/checkpoint-bcs.js';
import { decodeEffects, encodeEffects } from '../types/effects-bcs.js';
import { readEvent, writeEvent } from '../types/event.js';
import type { FailureDetail } from '../types/execution-error.js';
import { moveLocationCodec } from '../types/failure-bcs.js';
import { isLive, type SuiObject } from '../types/object.js';
import { readObject, sealObject, writeObject } from '../types/object-bcs.js';
import { decodeTransactionData } from '../types/transaction-bcs.js';
import type { BaseEdge } from './base.js';
import type { ObjectState } from './reader.js';
import { isTransactionRecord, type JournalItem, type TransactionRecord } from './records.js';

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

function readCheckpoint(reader: BcsReader): Checkpoint {
  return checkpointOf(decodeCheckpointSummary(reader.bytes()), reader.digest(), Number(reader.u64()));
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

export function readBaseEdge(reader: BcsReader): BaseEdge {
  return {
    chain: reader.digest(),
    checkpoint: readCheckpoint(reader),
    events: Number(reader.u64()),
    epochEnd: reader.option(readCheckpoint),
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
    written: reader.vector(readSealedObject),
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
    else writeCheckpoint(writer.uleb(CHECKPOINT), item);
  });
}

/** The item keeps views of `bytes`, so the caller must not reuse them. */
export function decodeJournalItem(bytes: Uint8Array): JournalItem {
  return decodeBcs(bytes, (reader) => {
    return reader.variant(CHECKPOINT + 1) === TRANSACTION ? readRecord(reader) : readCheckpoint(reader);
  });
}
