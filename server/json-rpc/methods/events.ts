import { EVERYTHING, type EventFilter, type Range } from '../../../src/ledger/filters.js';
import type { LedgerReader } from '../../../src/ledger/reader.js';
import {
  eventRangeBetween,
  eventRangeOf,
  pastEvent,
  requireTransaction,
} from '../../../src/queries/history.js';
import { takePage } from '../../../src/queries/page.js';
import { malformedParams } from '../errors.js';
import { type EventFilterInput, eventFilter, unsupportedQuery } from '../filters.js';
import { cappedLimit, digestOf, positionOf, type U64Input } from '../params.js';
import { renderPage } from '../render/basics.js';
import { renderEventRecord, renderEventsOf } from '../render/event.js';
import type { Methods } from './context.js';

export interface EventId {
  txDigest: string;
  eventSeq: U64Input;
}

interface QueryParams {
  query: EventFilterInput;
  cursor?: EventId;
  limit?: number;
  descending_order?: boolean;
}

/** Forms that Sui has dropped, and that only our subscriptions take. */
const SUBSCRIPTION_ONLY = ['And', 'Or', 'Package', 'MoveEventField'];

function plan(ledger: LedgerReader, query: EventFilterInput): [EventFilter, Range] {
  const [name = ''] = Object.keys(query);
  if ('Any' in query) throw unsupportedQuery("'Any' queries are not supported by the fullnode.");
  if (SUBSCRIPTION_ONLY.includes(name) || ('All' in query && query.All.length > 0)) {
    throw malformedParams(
      `query.${name} ${name === 'All' ? 'with conditions ' : ''}works only in subscriptions`,
    );
  }
  if ('Transaction' in query) {
    const { sequence } = requireTransaction(ledger, digestOf(query.Transaction));
    return [EVERYTHING, eventRangeOf(ledger, { from: sequence, to: sequence + 1 })];
  }
  if ('TimeRange' in query) {
    // Sui's index includes the end, though its documentation and its subscriptions do not.
    const { startTime, endTime } = query.TimeRange;
    return [EVERYTHING, eventRangeBetween(ledger, positionOf(startTime), positionOf(endTime) + 1)];
  }
  return [eventFilter(ledger, query), {}];
}

export function pastEventId(ledger: LedgerReader, range: Range, { txDigest, eventSeq }: EventId): Range {
  return pastEvent(ledger, range, requireTransaction(ledger, digestOf(txDigest)), positionOf(eventSeq));
}

export const eventMethods: Methods = {
  sui_getEvents({ transaction_digest }: { transaction_digest: string }, { ledger }): object[] {
    const record = ledger.getTransaction(digestOf(transaction_digest));
    return record ? renderEventsOf(ledger, record) : [];
  },

  suix_queryEvents({ query, cursor, limit, descending_order: descending }: QueryParams, { ledger }): object {
    const [filter, bounds] = plan(ledger, query);
    const range = cursor ? pastEventId(ledger, { ...bounds, descending }, cursor) : { ...bounds, descending };
    const { items, hasMore } = takePage(ledger.scanEvents(filter, range), cappedLimit(limit));
    const last = items.at(-1);
    const next = last ? { txDigest: last.record.transaction.digest, eventSeq: last.index } : cursor;
    return renderPage(
      items.map((event) => renderEventRecord(ledger, event)),
      next && { txDigest: next.txDigest, eventSeq: String(next.eventSeq) },
      hasMore,
    );
  },
};
