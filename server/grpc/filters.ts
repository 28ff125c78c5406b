import {
  EVERYTHING,
  type EventFilter,
  type Filter,
  type TransactionFilter,
} from '../../src/ledger/filters.js';
import { type EventIndex, visitEventKeys } from '../../src/ledger/postings.js';
import type { TransactionRecord } from '../../src/ledger/records.js';
import type { Address } from '../../src/types/address.js';
import { holderAfter, type StreamedEvent } from '../../src/types/effects.js';
import type { MoveEvent } from '../../src/types/event.js';
import { owningAddress } from '../../src/types/object.js';
import { canonicalType } from '../../src/types/type-tag.js';
import { readAddress, readFullAddress, readStructType, required } from '../proto/fields.js';
import type { Proto } from '../proto/messages.js';
import { invalidField, missingField } from '../proto/status.js';

interface EventKey {
  readonly index: EventIndex;
  readonly key: string;
}

const MAX_LITERALS = 10;
const LITERALS = 'filter.terms.literals';

/** A package, or a package and one or two names in it, as an index key. */
function readPath(field: string, text: string | undefined, maxParts: number, form: string): string {
  const [address, ...names] = required(field, text).split('::', maxParts + 1);
  if (names.length >= maxParts) throw invalidField(field, `expected \`${form}\``);
  return [readFullAddress(field, address), ...names].join('::');
}

function eventTypeKey({ eventType }: Proto.EventTypeFilter): EventKey {
  const field = `${LITERALS}.event_type.event_type`;
  const head = eventType?.split('<', 1)[0];
  const key = readPath(field, head, 3, 'address[::module[::Name[<type_params>]]]');
  return head === eventType
    ? { index: 'typePrefix', key }
    : { index: 'type', key: canonicalType(readStructType(field, eventType)) };
}

function readEventKey(
  predicate: Exclude<Proto.EventLiteral['predicate'], { oneofKind: 'eventStreamHead' }>,
): EventKey {
  switch (predicate.oneofKind) {
    case 'sender':
      return {
        index: 'sender',
        key: readFullAddress(`${LITERALS}.sender.address`, predicate.sender.address),
      };
    case 'emitModule': {
      const field = `${LITERALS}.emit_module.module`;
      return { index: 'emitter', key: readPath(field, predicate.emitModule.module, 2, 'package[::module]') };
    }
    case 'eventType':
      return eventTypeKey(predicate.eventType);
    default:
      throw missingField(LITERALS, 'predicate variant is required');
  }
}

function hasKey(event: MoveEvent, wanted: EventKey): boolean {
  let found = false;
  visitEventKeys(event, (index, key) => {
    found ||= index === wanted.index && key === wanted.key;
  });
  return found;
}

function readStreamId({ streamId }: Proto.EventStreamHeadFilter): Address {
  return readFullAddress(`${LITERALS}.event_stream_head.stream_id`, streamId);
}

/** The authenticated events that a transaction added to a package's stream. */
function streamedEvents({ effects }: TransactionRecord, streamId: Address): readonly StreamedEvent[] {
  for (const { output } of effects.changedObjects) {
    if (output && 'events' in output && output.address === streamId) return output.events;
  }
  return [];
}

function readEventPredicate(predicate: Proto.EventLiteral['predicate']): EventFilter {
  if (predicate.oneofKind !== 'eventStreamHead') return readEventKey(predicate);
  const streamId = readStreamId(predicate.eventStreamHead);
  return {
    test: ({ record, index }) => streamedEvents(record, streamId).some((event) => event.index === index),
  };
}

function readTransactionPredicate(predicate: Proto.TransactionLiteral['predicate']): TransactionFilter {
  switch (predicate.oneofKind) {
    case 'sender':
      return { index: 'sender', key: readEventKey(predicate).key };
    case 'affectedAddress': {
      const key = readFullAddress(`${LITERALS}.affected_address.address`, predicate.affectedAddress.address);
      // Narrower than the index, which also counts a sender or sponsor of whom nothing changed.
      const test = ({ effects }: TransactionRecord): boolean =>
        effects.changedObjects.some(
          (change) =>
            holderAfter(change) === key || (change.input && owningAddress(change.input.owner)) === key,
        );
      return { all: [{ index: 'affectedAddress', key }, { test }] };
    }
    case 'affectedObject': {
      const key = readAddress(`${LITERALS}.affected_object.object_id`, predicate.affectedObject.objectId);
      return { index: 'affectedObject', key };
    }
    case 'moveCall': {
      const form = 'package[::module[::function]]';
      return {
        index: 'call',
        key: readPath(`${LITERALS}.move_call.function`, predicate.moveCall.function, 3, form),
      };
    }
    case 'eventStreamHead': {
      const streamId = readStreamId(predicate.eventStreamHead);
      return { test: (record) => streamedEvents(record, streamId).length > 0 };
    }
    case 'packageWrite':
      return { test: ({ written }) => written.some(({ kind }) => kind === 'package') };
    default: {
      const key = readEventKey(predicate);
      return { test: ({ events }) => events.some((event) => hasKey(event, key)) };
    }
  }
}

/** A filter matches when any term does, and a term when all its literals do. */
function readTerms<Predicate, Item, Index extends string>(
  filter: { terms: { literals: { negated: boolean; predicate: Predicate }[] }[] } | undefined,
  readPredicate: (predicate: Predicate) => Filter<Item, Index>,
): Filter<Item, Index> {
  if (!filter) return EVERYTHING;
  if (filter.terms.length === 0) throw missingField('filter.terms', 'at least one filter term is required');
  const count = filter.terms.reduce((sum, { literals }) => sum + literals.length, 0);
  if (count > MAX_LITERALS)
    throw invalidField(LITERALS, `filter contains ${count} literals; at most ${MAX_LITERALS} are allowed`);
  const terms = filter.terms.map(({ literals }) => ({
    all: literals.map(({ negated, predicate }) =>
      negated ? { not: readPredicate(predicate) } : readPredicate(predicate),
    ),
  }));
  // A term without literals matches everything, and their number has no limit.
  return terms.some(({ all }) => all.length === 0) ? EVERYTHING : { any: terms };
}

export function readTransactionFilter(filter: Proto.TransactionFilter | undefined): TransactionFilter {
  return readTerms(filter, readTransactionPredicate);
}

export function readEventFilter(filter: Proto.EventFilter | undefined): EventFilter {
  return readTerms(filter, readEventPredicate);
}
