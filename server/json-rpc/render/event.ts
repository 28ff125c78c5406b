import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { EventRecord } from '../../../src/ledger/records.js';
import { decodeContents } from '../../../src/queries/move-values.js';
import { ValueTooLarge } from '../../../src/queries/value-size.js';
import { toBase64 } from '../../../src/types/bytes.js';
import type { Digest } from '../../../src/types/digest.js';
import type { MoveEvent } from '../../../src/types/event.js';
import type { Outcome } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import { rpcType } from './basics.js';
import { plainFields } from './move-value.js';

function parsedJson(state: StateReader, event: MoveEvent): unknown {
  return plainFields(decodeContents(state, event));
}

/** A stream cannot answer with an error and must not skip, so an event too large to render keeps only its BCS. */
export function streamedJson(state: StateReader, event: MoveEvent): unknown {
  try {
    return parsedJson(state, event);
  } catch (error) {
    if (error instanceof ValueTooLarge) return null;
    throw error;
  }
}

export function renderEvent(event: MoveEvent, json: unknown, txDigest: Digest, index: number): object {
  return {
    id: { txDigest, eventSeq: String(index) },
    packageId: event.packageId,
    transactionModule: event.module,
    sender: event.sender,
    type: rpcType(event.type),
    parsedJson: json,
    bcsEncoding: 'base64',
    bcs: toBase64(event.contents),
  };
}

/** A transaction's own events have no timestamp. */
export function renderEventsOf(
  state: StateReader,
  { events, effects }: Pick<Outcome, 'events' | 'effects'>,
): object[] {
  return events.map((event, index) =>
    renderEvent(event, parsedJson(state, event), effects.transactionDigest, index),
  );
}

export function renderEventRecord(
  ledger: LedgerReader,
  { record, event, index }: EventRecord,
  parse = parsedJson,
): object {
  const timestampMs = String(ledger.timestampOf(record));
  return { ...renderEvent(event, parse(ledger, event), record.transaction.digest, index), timestampMs };
}
