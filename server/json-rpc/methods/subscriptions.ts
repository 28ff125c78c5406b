import { requireTransaction } from '../../../src/queries/history.js';
import {
  checkpointFeed,
  epochFeed,
  eventFeed,
  type Feed,
  transactionFeed,
} from '../../../src/queries/streams.js';
import { callFailed, invalidRequest } from '../errors.js';
import {
  type EventFilterInput,
  eventFilter,
  type TransactionFilterInput,
  transactionFilter,
  withinFilterSize,
} from '../filters.js';
import { digestOf, positionOf, type U64Input } from '../params.js';
import { renderCheckpoint, renderEpoch } from '../render/chain.js';
import { renderEffects } from '../render/effects.js';
import { renderEventRecord, streamedJson } from '../render/event.js';
import type { Context, Methods, Subscriber } from './context.js';
import { type EventId, pastEventId } from './events.js';

function subscriberOf({ subscriber }: Context): Subscriber {
  if (!subscriber) throw callFailed('Subscriptions need a WebSocket connection; open one at the same URL');
  return subscriber;
}

/** A cursor from the future would hide items without a word, so it is refused. */
function after(feed: Feed<unknown>, what: string, cursor: U64Input | undefined): number | undefined {
  if (cursor === undefined) return undefined;
  if (positionOf(cursor) < feed.length()) return positionOf(cursor) + 1;
  throw invalidRequest(`The cursor ${cursor} is past the latest ${what}, ${feed.length() - 1}`);
}

function unsubscribing(method: string): Methods[string] {
  return ({ subscription }: { subscription: number }, context) =>
    subscriberOf(context).unsubscribe(method, subscription);
}

export const subscriptionMethods: Methods = {
  suix_subscribeEvent({ filter, cursor }: { filter: EventFilterInput; cursor?: EventId }, context): number {
    const { node, ledger } = context;
    return subscriberOf(context).subscribe({
      method: 'suix_subscribeEvent',
      feed: eventFeed(node, eventFilter(ledger, withinFilterSize(filter))),
      from: cursor && pastEventId(ledger, {}, cursor).from,
      render: (event) => renderEventRecord(ledger, event, streamedJson),
    });
  },

  suix_subscribeTransaction(
    { filter, cursor }: { filter: TransactionFilterInput; cursor?: string },
    context,
  ): number {
    const { node, ledger } = context;
    return subscriberOf(context).subscribe({
      method: 'suix_subscribeTransaction',
      feed: transactionFeed(node, transactionFilter(ledger, withinFilterSize(filter))),
      from: cursor === undefined ? undefined : requireTransaction(ledger, digestOf(cursor)).sequence + 1,
      render: ({ effects }) => renderEffects(effects),
    });
  },

  mock_subscribeCheckpoint({ cursor }: { cursor?: U64Input }, context): number {
    const feed = checkpointFeed(context.node);
    return subscriberOf(context).subscribe({
      method: 'mock_subscribeCheckpoint',
      feed,
      from: after(feed, 'checkpoint', cursor),
      render: (checkpoint) => renderCheckpoint(context.ledger, checkpoint),
    });
  },

  mock_subscribeEpoch({ cursor }: { cursor?: U64Input }, context): number {
    const feed = epochFeed(context.node);
    const from = after(feed, 'epoch', cursor);
    return subscriberOf(context).subscribe({
      method: 'mock_subscribeEpoch',
      feed,
      from,
      render: renderEpoch,
    });
  },

  suix_unsubscribeEvent: unsubscribing('suix_subscribeEvent'),
  suix_unsubscribeTransaction: unsubscribing('suix_subscribeTransaction'),
  mock_unsubscribeCheckpoint: unsubscribing('mock_subscribeCheckpoint'),
  mock_unsubscribeEpoch: unsubscribing('mock_subscribeEpoch'),
};
