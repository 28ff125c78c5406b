import type { EventFilter, TransactionFilter } from '../ledger/filters.js';
import { PrunedError } from '../ledger/pruned-error.js';
import { type LedgerReader, ownPart } from '../ledger/reader.js';
import type { EventRecord, TransactionRecord } from '../ledger/records.js';
import type { NodeEvents } from '../node/listeners.js';
import type { ChainNode } from '../node/node.js';
import type { Checkpoint } from '../types/checkpoint.js';
import { BeforeForkError } from '../types/upstream-error.js';
import { type EpochInfo, readEpoch } from './epochs.js';
import { historyHash } from './history-hash.js';

/** A growing list in the ledger, of which a stream wants some items. */
export interface Feed<Item> {
  readonly grows: 'transaction' | 'checkpoint' | 'epoch';
  /** The oldest position that is kept. */
  first(): number;
  length(): number;
  /** Identifies the history up to and including the item at a kept position. */
  hashAt(position: number): string | undefined;
  /** How much of the list a revert left as it was. */
  keptBy(revert: NodeEvents['revert']): number;
  /** The first wanted item from `position` on. */
  find(position: number): { readonly position: number; readonly item: Item } | undefined;
}

/** The place after the first `count` items of a feed, in the one history that `hash` identifies. */
export interface StreamPosition {
  readonly count: number;
  readonly hash: string;
}

export function positionAt(feed: Feed<unknown>, count: number): StreamPosition {
  return { count, hash: (count > feed.first() && feed.hashAt(count - 1)) || '' };
}

/** Starting at what is left would skip items without a word. */
export function requireKept(ledger: LedgerReader, feed: Feed<unknown>, count: number): number {
  if (count >= feed.first()) return count;
  if (ledger.fork && ledger.checkpoints.first === 0)
    throw new BeforeForkError(
      'A stream from that cursor',
      ledger.fork.checkpoint.sequenceNumber,
      'The cursor "earliest" starts there',
    );
  throw new PrunedError("The stream's next item", ledger.checkpoints.first);
}

/** Throws `PrunedError` if that can no longer be told. */
export function isOnChain(
  ledger: LedgerReader,
  feed: Feed<unknown>,
  { count, hash }: StreamPosition,
): boolean {
  if (requireKept(ledger, feed, count) === feed.first()) return true;
  return count <= feed.length() && feed.hashAt(count - 1) === hash;
}

/**
 * A position in a feed. It holds no items, so a slow reader costs no memory, and history and news
 * come by one path with no gap between them. After a revert it goes on from the state reverted to.
 */
export class Stream<Item> {
  readonly #ledger: LedgerReader;
  readonly #feed: Feed<Item>;
  readonly #stopListening: (() => void)[];
  #position: number;
  #lengthAtStart: number;
  #wasReverted = false;

  /** Starts at position `from`, or with the next item to be committed. `wake` says there may be more. */
  constructor(node: ChainNode, feed: Feed<Item>, from: number | undefined, wake: () => void) {
    this.#ledger = node.ledger;
    this.#feed = feed;
    this.#lengthAtStart = feed.length();
    this.#position = from ?? this.#lengthAtStart;
    this.#stopListening = [
      node.on(feed.grows, wake),
      node.on('revert', (revert) => {
        const kept = feed.keptBy(revert);
        this.#position = Math.min(this.#position, kept);
        this.#lengthAtStart = Math.min(this.#lengthAtStart, kept);
        this.#wasReverted = true;
        wake();
      }),
    ];
  }

  get position(): StreamPosition {
    return positionAt(this.#feed, this.#position);
  }

  /** Whether the chain was reverted since this was last asked. */
  takeRevert(): boolean {
    const wasReverted = this.#wasReverted;
    this.#wasReverted = false;
    return wasReverted;
  }

  /** `undefined` when the reader has caught up. Throws `PrunedError` if pruning has overtaken it. */
  peek(): Item | undefined {
    const found = this.#feed.find(requireKept(this.#ledger, this.#feed, this.#position));
    this.#position = found ? found.position : Math.max(this.#position, this.#feed.length());
    return found?.item;
  }

  /** Passes the item that `peek` has just given. */
  pass(): void {
    this.#position++;
  }

  next(): Item | undefined {
    const item = this.peek();
    if (item) this.pass();
    return item;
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

// On a fork, each feed begins where the fork does.

export function eventFeed(node: ChainNode, filter: EventFilter): Feed<EventRecord> {
  const ledger = ownPart(node.ledger);
  return {
    grows: 'transaction',
    first: () => ledger.events.first,
    length: () => ledger.events.length,
    hashAt: (position) => historyHash(ledger, (ledger.events.get(position) as EventRecord).record),
    keptBy: (revert) => revert.events,
    find: (from) => firstOf(ledger.scanEvents(filter, { from })),
  };
}

export function transactionFeed(node: ChainNode, filter: TransactionFilter): Feed<TransactionRecord> {
  const ledger = ownPart(node.ledger);
  return {
    grows: 'transaction',
    first: () => ledger.transactions.first,
    length: () => ledger.transactions.length,
    hashAt: (position) => historyHash(ledger, ledger.transactions.get(position) as TransactionRecord),
    keptBy: (revert) => revert.transactions,
    find: (from) => firstOf(ledger.scanTransactions(filter, { from })),
  };
}

export function checkpointFeed(node: ChainNode): Feed<Checkpoint> {
  const ledger = ownPart(node.ledger);
  return {
    grows: 'checkpoint',
    first: () => ledger.checkpoints.first,
    length: () => ledger.checkpoints.length,
    hashAt: (position) => ledger.checkpoints.get(position)?.digest,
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
    first: () => ownPart(ledger).firstEpoch,
    length: () => ledger.epochEnds.length + 1,
    // Genesis is the same for every start time.
    hashAt: (epoch) =>
      ledger.epochEnds.get(epoch - 1)?.digest ??
      `${ledger.chain}@${readEpoch(ledger, 0)?.system.epochStartTimestampMs}`,
    keptBy: (revert) => ledger.epochEnds.firstWhere((end) => end.sequenceNumber >= revert.checkpoints) + 1,
    find(position) {
      const item = readEpoch(ledger, position);
      return item && { position, item };
    },
  };
}
