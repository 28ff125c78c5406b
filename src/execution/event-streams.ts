import type { Address, ObjectId } from '../types/address.js';
import type { EventStreamWrite, StreamedEvent } from '../types/effects.js';
import type { EmittedEvent } from '../types/event.js';
import { authenticatedEventDigest, EVENT_STREAM_HEAD, eventStreamHeadId } from '../types/event-stream.js';

/** One write for each stream that the authenticated events belong to, by the ID of its head. */
export function eventStreamWrites(emitted: readonly EmittedEvent[]): [ObjectId, EventStreamWrite][] {
  const streams = new Map<Address, StreamedEvent[]>();
  for (const [index, event] of emitted.entries()) {
    if (event.stream === undefined) continue;
    const events = streams.get(event.stream) ?? [];
    events.push({ index, digest: authenticatedEventDigest(event) });
    streams.set(event.stream, events);
  }
  return Array.from(streams, ([address, events]) => [
    eventStreamHeadId(address),
    { kind: 'AccumulatorWrite', address, type: EVENT_STREAM_HEAD, operation: 'Merge', events },
  ]);
}
