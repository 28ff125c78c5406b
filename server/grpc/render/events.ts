import type { LedgerReader } from '../../../src/ledger/reader.js';
import type { EventRecord } from '../../../src/ledger/records.js';
import { encodeEvents, type MoveEvent } from '../../../src/types/event.js';
import type { Outcome } from '../../../src/types/outcome.js';
import type { StateReader } from '../../../src/types/state.js';
import { canonicalType } from '../../../src/types/type-tag.js';
import { bcsProto, moveValueProto, type Proto, typedBcsProto } from '../../proto/messages.js';
import type { ReadMask } from '../../proto/read-mask.js';

function eventProto(types: StateReader, event: MoveEvent, mask: ReadMask): Proto.Event {
  const value = { type: event.type, bytes: event.contents };
  return mask.fill<Proto.Event>(
    {},
    {
      packageId: () => event.packageId,
      module: () => event.module,
      sender: () => event.sender,
      eventType: () => canonicalType(event.type),
      contents: () => typedBcsProto(value),
      json: () => moveValueProto(types, value),
    },
  );
}

/** An event outside its transaction also says where it is in the chain. */
export function listedEventProto(
  ledger: LedgerReader,
  { event, record, index }: EventRecord,
  mask: ReadMask,
): Proto.Event {
  const checkpoint = ledger.checkpointOf(record);
  return mask.fill<Proto.Event>(eventProto(ledger, event, mask), {
    checkpoint: () => checkpoint && BigInt(checkpoint.sequenceNumber),
    transactionDigest: () => record.transaction.digest,
    transactionIndex: () => checkpoint && BigInt(record.sequence - checkpoint.firstTransaction),
    eventIndex: () => index,
  });
}

export function eventsProto(
  types: StateReader,
  { events, effects }: Pick<Outcome, 'events' | 'effects'>,
  mask: ReadMask,
): Proto.TransactionEvents | undefined {
  if (events.length === 0) return undefined;
  return mask.fill<Proto.TransactionEvents>(
    { events: [] },
    {
      bcs: () => bcsProto('TransactionEvents', encodeEvents(events)),
      digest: () => effects.eventsDigest,
      events: (eventMask) => events.map((event) => eventProto(types, event, eventMask)),
    },
  );
}
