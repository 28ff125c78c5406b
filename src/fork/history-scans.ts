import {
  type EventFilter,
  type Filter,
  type Range,
  scanFiltered,
  type TransactionFilter,
} from '../ledger/filters.js';
import {
  type EventIndex,
  Postings,
  type TransactionIndex,
  visitEventKeys,
  visitTransactionKeys,
} from '../ledger/postings.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { EventRecord, TransactionRecord } from '../ledger/records.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { BeforeForkError } from '../types/upstream-error.js';
import type { NewIds } from './new-ids.js';
import { GONE } from './upstream/answers.js';
import { lastEffectsQuestion, lastEventQuestion } from './upstream/history-questions.js';
import type { Question } from './upstream/question.js';
import type { UpstreamChain } from './upstream-chain.js';

/** The most that one transaction may emit. */
const EVENTS_PER_TRANSACTION = 1024;
const CHECKPOINTS_AHEAD = 50;
const WELL_FORMED_KEY = /^0x[0-9a-f]{64}(::\w+){0,2}(<[\w:,<> ]+>)?$/;

/** For each of our indexes, a filter of Sui's GraphQL that finds at least as much. */
const TRANSACTION_FILTERS: Partial<Record<TransactionIndex, string>> = {
  sender: 'sentAddress',
  recipient: 'affectedAddress',
  affectedAddress: 'affectedAddress',
  writtenObject: 'affectedObject',
  affectedObject: 'affectedObject',
  call: 'function',
};
const EVENT_FILTERS: Record<EventIndex, string> = {
  sender: 'sender',
  emitter: 'module',
  typePrefix: 'type',
  type: 'type',
};
/** Keys that are an address, which may have been sent things before an object of that ID was made. */
const ADDRESS_INDEXES: readonly string[] = ['sender', 'recipient', 'affectedAddress'];

interface Timeline<Item, Index extends string> {
  readonly name: string;
  /** The position of the fork's first item. */
  readonly edge: number;
  readonly perTransaction: number;
  own(filter: Filter<Item, Index>, range: Range): Iterable<Item>;
  itemsOf(record: TransactionRecord): Item[];
  keysOf(item: Item, visit: (index: Index, key: string) => void): void;
  /** Finds the upstream's last item with this key. */
  probe(index: Index, key: string): Question | undefined;
}

/**
 * Lists of history on a fork. What lies before it is listed only within one checkpoint. A longer range is
 * refused when the scan gets there, unless the upstream has nothing that could match.
 */
export class HistoryScans {
  /** Nothing counts a network's events, so each earlier transaction is given room for all that it may have. */
  static firstEventOf(sequence: number): number {
    return sequence * EVENTS_PER_TRANSACTION;
  }

  constructor(
    private readonly local: LedgerReader,
    private readonly upstream: UpstreamChain,
    private readonly newIds: NewIds,
  ) {}

  transactions(filter: TransactionFilter, range: Range): Iterable<TransactionRecord> {
    return this.#scan(filter, range, {
      name: 'transactions',
      edge: this.local.transactions.first,
      perTransaction: 1,
      own: (...query) => this.local.scanTransactions(...query),
      itemsOf: (record) => [record],
      keysOf: visitTransactionKeys,
      probe(index, key) {
        const name = TRANSACTION_FILTERS[index];
        return name === undefined ? undefined : lastEffectsQuestion(name, key);
      },
    });
  }

  events(filter: EventFilter, range: Range): Iterable<EventRecord> {
    return this.#scan(filter, range, {
      name: 'events',
      edge: this.local.events.first,
      perTransaction: EVENTS_PER_TRANSACTION,
      own: (...query) => this.local.scanEvents(...query),
      itemsOf: (record) =>
        record.events.map((event, index) => ({
          sequence: HistoryScans.firstEventOf(record.sequence) + index,
          record,
          index,
          event,
        })),
      keysOf: ({ event }, visit) => visitEventKeys(event, visit),
      probe: (index, key) => lastEventQuestion(EVENT_FILTERS[index], key),
    });
  }

  *checkpoints(range: Range): Generator<Checkpoint> {
    const { history } = this.upstream;
    const { from = 0, descending = false } = range;
    const to = Math.min(range.to ?? Number.POSITIVE_INFINITY, this.local.checkpoints.first);
    if (descending) yield* this.local.scanCheckpoints(range);
    const step = descending ? -1 : 1;
    for (let at = descending ? to - 1 : from, count = 0; at >= from && at < to; at += step, count++) {
      if (count % CHECKPOINTS_AHEAD === 0) {
        const ahead = Array.from({ length: CHECKPOINTS_AHEAD }, (_, offset) => at + offset * step);
        history.expectCheckpoints(ahead.filter((each) => each >= from && each < to));
      }
      yield history.checkpoint(at);
    }
    if (!descending) yield* this.local.scanCheckpoints(range);
  }

  *#scan<Item extends { sequence: number }, Index extends string>(
    filter: Filter<Item, Index>,
    range: Range,
    timeline: Timeline<Item, Index>,
  ): Generator<Item> {
    const { from = 0, descending } = range;
    const to = Math.min(range.to ?? timeline.edge, timeline.edge);
    if (descending) yield* timeline.own(filter, range);
    if (from < to) {
      const inherited = this.#inherited(filter, from, to, timeline);
      yield* descending ? inherited.reverse() : inherited;
    }
    if (!descending) yield* timeline.own(filter, range);
  }

  #inherited<Item extends { sequence: number }, Index extends string>(
    filter: Filter<Item, Index>,
    from: number,
    to: number,
    timeline: Timeline<Item, Index>,
  ): Item[] {
    const { history } = this.upstream;
    const [first, end] = [
      Math.floor(from / timeline.perTransaction),
      Math.ceil(to / timeline.perTransaction),
    ];
    const checkpoint = history.checkpointHolding(first);
    if (checkpoint && end <= checkpoint.networkTotalTransactions) {
      const items = history
        .transactionsIn(checkpoint, first, end)
        .flatMap((record) => timeline.itemsOf(record));
      return matching(items, filter, timeline).filter(({ sequence }) => sequence >= from && sequence < to);
    }
    if (!this.#mayMatch(filter, timeline)) return [];
    throw new BeforeForkError(
      `This list of ${timeline.name}`,
      history.pinned.sequenceNumber,
      'List the newest first, or start after that checkpoint; earlier transactions can be read by digest',
    );
  }

  #mayMatch<Item, Index extends string>(
    filter: Filter<Item, Index>,
    timeline: Timeline<Item, Index>,
  ): boolean {
    if ('all' in filter) return filter.all.every((each) => this.#mayMatch(each, timeline));
    if ('any' in filter) return filter.any.some((each) => this.#mayMatch(each, timeline));
    if (!('index' in filter)) return true;
    const { index, key } = filter;
    if (!ADDRESS_INDEXES.includes(index) && this.newIds.appearIn(key)) return false;
    const probe = WELL_FORMED_KEY.test(key) ? timeline.probe(index, key) : undefined;
    if (!probe) return true;
    const last = this.upstream.answers.askIfKept(probe);
    return last === GONE || last !== undefined;
  }
}

function matching<Item, Index extends string>(
  items: readonly Item[],
  filter: Filter<Item, Index>,
  { keysOf }: Timeline<Item, Index>,
): Item[] {
  const postings = new Postings(keysOf);
  for (const [position, item] of items.entries()) postings.add(item, position);
  const sequence = { first: 0, length: items.length, get: (position: number) => items[position] };
  return [...scanFiltered(sequence, postings, filter, {})];
}
