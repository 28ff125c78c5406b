import type { EventFilter, TransactionFilter } from '../ledger/filters.js';
import type { EventRecord, TransactionRecord } from '../ledger/records.js';
import type { NodeEvents } from '../node/listeners.js';
import type { ChainNode } from '../node/node.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { type EpochInfo, readEpoch } from './epochs.js';

/** A growing list in the ledger, of which a stream wants some items. */
export interface Feed<Item> {
  readonly grows: 'transaction' | 'checkpoint' | 'epoch';
  length(): number;
  /** How much of the list a revert left as it was. */
  keptBy(revert: NodeEvents['revert']): number;
  /** The first wanted item from `position` on. */
  find(position: number): { readonly position: number; readonly item: Item } | undefined;
}

/**
 * A position in a feed. It holds no items, so a slow reader costs no memory, and history and news
 * come by one path with no gap between them. After a revert it goes on from the state reverted to.
 */
export class Stream<Item> {
  readonly #feed: Feed<Item>;
  readonly #stopListening: (() => void)[];
  #position: number;
  #lengthAtStart: number;

  /** Starts at position `from`, or with the next item to be committed. `wake` says there may be more. */
  constructor(node: ChainNode, feed: Feed<Item>, from: number | undefined, wake: () => void) {
    this.#feed = feed;
    this.#lengthAtStart = feed.length();
    this.#position = from ?? this.#lengthAtStart;
    this.#stopListening = [
      node.on(feed.grows, wake),
      node.on('revert', (revert) => {
        const kept = feed.keptBy(revert);
        this.#position = Math.min(this.#position, kept);
        this.#lengthAtStart = Math.min(this.#lengthAtStart, kept);
      }),
    ];
  }

  /** `undefined` when the reader has caught up. */
  next(): Item | undefined {
    const found = this.#feed.find(this.#position);
    this.#position = found ? found.position + 1 : Math.max(this.#position, this.#feed.length());
    return found?.item;
  }

  /** How many items, wanted or not, were committed since the stream began and are still to be passed. */
  get lag(): number {
    return Math.max(0, this.#feed.length() - Math.max(this.#position, this.#lengthAtStart));
  }

  close(): void {
    for (const stop of this.#stopListening) stop();
  }
}

function firstOf<Item extends { sequence: number }>(items: Iterable<Item>): ReturnType<Feed<Item>['find']> {
  for (const item of items) return { position: item.sequence, item };
  return undefined;
}

export function eventFeed({ ledger }: ChainNode, filter: EventFilter): Feed<EventRecord> {
  return {
    grows: 'transaction',
    length: () => ledger.events.length,
    keptBy: (revert) => revert.events,
    find: (from) => firstOf(ledger.scanEvents(filter, { from })),
  };
}

export function transactionFeed({ ledger }: ChainNode, filter: TransactionFilter): Feed<TransactionRecord> {
  return {
    grows: 'transaction',
    length: () => ledger.transactions.length,
    keptBy: (revert) => revert.transactions,
    find: (from) => firstOf(ledger.scanTransactions(filter, { from })),
  };
}

export function checkpointFeed({ ledger }: ChainNode): Feed<Checkpoint> {
  return {
    grows: 'checkpoint',
    length: () => ledger.checkpoints.length,
    keptBy: (revert) => revert.checkpoints,
    find(position) {
      const item = ledger.checkpoints.get(position);
      return item && { position, item };
    },
  };
}

/** Positions are epoch numbers. */
export function epochFeed({ ledger }: ChainNode): Feed<EpochInfo> {
  return {
    grows: 'epoch',
    length: () => ledger.epochEnds.length + 1,
    keptBy: (revert) => ledger.epochEnds.firstWhere((end) => end.sequenceNumber >= revert.checkpoints) + 1,
    find(position) {
      const item = readEpoch(ledger, position);
      return item && { position, item };
    },
  };
}
