import type { LedgerReader } from '../../../src/ledger/reader.js';
import { requireTransaction } from '../../../src/queries/history.js';
import { QueryError } from '../../../src/queries/query-error.js';
import {
  checkpointFeed,
  epochFeed,
  eventFeed,
  type Feed,
  isOnChain,
  positionAt,
  requireKept,
  type StreamPosition,
  transactionFeed,
} from '../../../src/queries/streams.js';
import { callFailed, ErrorCode, invalidRequest, RpcError } from '../errors.js';
import {
  type EventFilterInput,
  eventFilter,
  type TransactionFilterInput,
  transactionFilter,
  withinFilterSize,
} from '../filters.js';
import { findsNothing, onEventFilter, onTransactionFilter } from '../hints.js';
import { digestOf, positionOf, type U64Input } from '../params.js';
import { renderChainEnd, renderCheckpoint, renderEpoch } from '../render/chain.js';
import { renderEffects } from '../render/effects.js';
import { renderEventRecord, streamedJson } from '../render/event.js';
import type { Context, Methods, Subscriber, SubscriptionRequest } from './context.js';
import { type EventId, pastEventId } from './events.js';

interface Params<Cursor> {
  cursor?: Cursor | 'earliest' | StreamPosition | StreamPosition[];
  track?: boolean;
}

interface Source<Item extends object, Cursor>
  extends Pick<SubscriptionRequest<Item>, 'method' | 'feed' | 'render'> {
  /** The place after the item that a cursor names. Throws a `QueryError` if the chain lacks it. */
  after(cursor: Cursor): number;
  /** Why the filter can match nothing. */
  advise?(): string | undefined;
}

function subscriberOf({ subscriber }: Context): Subscriber {
  if (!subscriber) throw callFailed('Subscriptions need a WebSocket connection; open one at the same URL');
  return subscriber;
}

/** A cursor from the future would hide items without a word, so it is refused. */
function afterNumber(feed: Feed<unknown>, what: string, cursor: U64Input): number {
  if (positionOf(cursor) < feed.length()) return positionOf(cursor) + 1;
  throw new QueryError('notFound', `The cursor ${cursor} is past the latest ${what}, ${feed.length() - 1}`);
}

function isPosition(cursor: unknown): cursor is StreamPosition | StreamPosition[] {
  return Array.isArray(cursor) || (typeof cursor === 'object' && 'hash' in (cursor as object));
}

function startOf<Item extends object, Cursor>(
  ledger: LedgerReader,
  { feed, after }: Source<Item, Cursor>,
  { cursor, track }: Params<Cursor>,
): number {
  if (cursor === undefined) return feed.length();
  if (cursor === 'earliest') return feed.first();
  if (isPosition(cursor)) {
    const found = [cursor].flat().findLast((position) => isOnChain(ledger, feed, position));
    if (found) return found.count;
    throw new RpcError(
      ErrorCode.CursorNotOnChain,
      'The position is not on the chain, which was reverted or replaced',
    );
  }
  try {
    return requireKept(ledger, feed, after(cursor));
  } catch (error) {
    // With pruning, a cursor that is not found may only be old, and starting over would hide the gap.
    const isGone =
      error instanceof QueryError && error.kind === 'notFound' && ledger.transactions.first === 0;
    throw track && isGone ? new RpcError(ErrorCode.CursorNotOnChain, error.message) : error;
  }
}

function subscribe<Item extends object, Cursor>(
  context: Context,
  params: Params<Cursor>,
  source: Source<Item, Cursor>,
): number | object {
  const { ledger } = context;
  const subscriber = subscriberOf(context);
  const from = startOf(ledger, source, params);
  context.node.hint(() => findsNothing(source.method, source.advise?.()));
  // All reads come first, since a fork may abandon the call at any of them.
  const place = params.track && { position: positionAt(source.feed, from), end: renderChainEnd(ledger) };
  const subscription = subscriber.subscribe({ ...source, from, isTracked: params.track ?? false });
  return place ? { subscription, ...place } : subscription;
}

function unsubscribing(method: string): Methods[string] {
  return ({ subscription }: { subscription: number }, context) =>
    subscriberOf(context).unsubscribe(method, subscription);
}

export const subscriptionMethods: Methods = {
  suix_subscribeEvent(params: Params<EventId> & { filter: EventFilterInput }, context): unknown {
    const { node, ledger } = context;
    return subscribe(context, params, {
      method: 'suix_subscribeEvent',
      feed: eventFeed(node, eventFilter(ledger, withinFilterSize(params.filter))),
      advise: () => onEventFilter(ledger, params.filter),
      after: (id) => pastEventId(ledger, {}, id).from ?? 0,
      render: (event) => renderEventRecord(ledger, event, streamedJson),
    });
  },

  suix_subscribeTransaction(params: Params<string> & { filter: TransactionFilterInput }, context): unknown {
    const { node, ledger } = context;
    return subscribe(context, params, {
      method: 'suix_subscribeTransaction',
      feed: transactionFeed(node, transactionFilter(ledger, withinFilterSize(params.filter))),
      advise: () => onTransactionFilter(ledger, params.filter),
      after: (digest) => requireTransaction(ledger, digestOf(digest)).sequence + 1,
      render: ({ effects }) => renderEffects(effects),
    });
  },

  mock_subscribeCheckpoint(params: Params<U64Input>, context): unknown {
    const feed = checkpointFeed(context.node);
    return subscribe(context, params, {
      method: 'mock_subscribeCheckpoint',
      feed,
      after: (cursor) => afterNumber(feed, 'checkpoint', cursor),
      render: (checkpoint) => renderCheckpoint(context.ledger, checkpoint),
    });
  },

  mock_subscribeEpoch(params: Params<U64Input>, context): unknown {
    const feed = epochFeed(context.node);
    return subscribe(context, params, {
      method: 'mock_subscribeEpoch',
      feed,
      after: (cursor) => afterNumber(feed, 'epoch', cursor),
      render: renderEpoch,
    });
  },

  mock_getPosition({ subscription }: { subscription: number }, context): StreamPosition {
    const position = subscriberOf(context).positionOf(subscription);
    if (!position) throw invalidRequest(`This connection has no subscription ${subscription}`);
    return position;
  },

  suix_unsubscribeEvent: unsubscribing('suix_subscribeEvent'),
  suix_unsubscribeTransaction: unsubscribing('suix_subscribeTransaction'),
  mock_unsubscribeCheckpoint: unsubscribing('mock_subscribeCheckpoint'),
  mock_unsubscribeEpoch: unsubscribing('mock_subscribeEpoch'),
};
