import type { ChainNode } from '../../../src/node/node.js';
import { checkpointFeed, Stream } from '../../../src/queries/streams.js';
import type { Checkpoint } from '../../../src/types/checkpoint.js';
import { Proto } from '../../proto/messages.js';
import { StatusCode, StatusError } from '../../proto/status.js';
import type { Frames, Service } from '../service.js';
import {
  checkpointTimeline,
  type Entry,
  encodeCursor,
  eventTimeline,
  isOnChain,
  type Timeline,
  transactionTimeline,
} from '../timelines.js';

const MAX_SUBSCRIPTIONS = 1024;
/** After this many checkpoints without a match, a frame says how far the stream has come. */
const PROGRESS_INTERVAL = 25;

const openCounts = new WeakMap<ChainNode, number>();

/** The checkpoints from the next one on. It holds a position and no backlog, however slow its reader. */
function followCheckpoints(node: ChainNode, signal: AbortSignal): AsyncIterable<Checkpoint> {
  const count = openCounts.get(node) ?? 0;
  if (count >= MAX_SUBSCRIPTIONS)
    throw new StatusError(StatusCode.Unavailable, 'too many existing subscriptions');
  openCounts.set(node, count + 1);

  let wake = (): void => {};
  let isOpen = true;
  const stream = new Stream(node, checkpointFeed(node), undefined, () => wake());
  const stopWatching = node.on('close', close);
  function close(): void {
    if (!isOpen) return;
    isOpen = false;
    openCounts.set(node, (openCounts.get(node) ?? 1) - 1);
    stream.close();
    stopWatching();
    wake();
  }
  if (signal.aborted) close();
  else signal.addEventListener('abort', close, { once: true });

  return (async function* () {
    try {
      while (isOpen) {
        const checkpoint = stream.next();
        if (checkpoint) yield checkpoint;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      throw new StatusError(StatusCode.Unavailable, 'The node is closing');
    } finally {
      close();
    }
  })();
}

interface FrameMakers<Payload, Frame> {
  item(entry: Entry<Payload>): Frame;
  /** Says that everything up to the end of a checkpoint has been sent. */
  progress(checkpoint: number): Frame;
  readonly startsWithProgress: boolean;
}

function subscribe<Payload, Frame>(
  node: ChainNode,
  signal: AbortSignal,
  timeline: Timeline<Payload>,
  make: FrameMakers<Payload, Frame>,
): Frames<Frame> {
  const { ledger } = node;
  const checkpoints = followCheckpoints(node, signal);
  const opening = make.progress(ledger.latestCheckpoint.sequenceNumber);
  return (async function* () {
    if (make.startsWithProgress) yield () => opening;
    let silent = 0;
    for await (const checkpoint of checkpoints) {
      const number = checkpoint.sequenceNumber;
      if (!isOnChain(ledger, checkpoint)) continue;
      const entries = [
        ...timeline.scan({ from: timeline.startOf(number), to: timeline.startOf(number + 1) }),
      ];
      silent = entries.length > 0 ? 0 : silent + 1;
      if (silent === PROGRESS_INTERVAL) {
        silent = 0;
        yield () => make.progress(number);
      }
      for (const entry of entries) if (isOnChain(ledger, checkpoint)) yield () => make.item(entry);
    }
  })();
}

function subscribeWithWatermarks<Payload extends object>(
  node: ChainNode,
  signal: AbortSignal,
  timeline: Timeline<Payload>,
): Frames<{ watermark: Proto.Watermark }> {
  return subscribe(node, signal, timeline, {
    startsWithProgress: true,
    item: ({ position, checkpoint, render }) => ({
      ...render(),
      watermark: {
        cursor: encodeCursor(timeline, { position, isOnItem: true }),
        checkpoint: BigInt(checkpoint.sequenceNumber - 1),
      },
    }),
    progress: (checkpoint) => ({
      watermark: {
        cursor: encodeCursor(timeline, { position: timeline.startOf(checkpoint + 1), isOnItem: false }),
        checkpoint: BigInt(checkpoint),
      },
    }),
  });
}

export const subscriptionService: Service = {
  type: Proto.SubscriptionService,
  handlers: {
    SubscribeCheckpoints: (
      request: Proto.SubscribeCheckpointsRequest,
      node,
      signal,
    ): Frames<Proto.SubscribeCheckpointsResponse> =>
      subscribe(node, signal, checkpointTimeline(node.ledger, request), {
        startsWithProgress: request.filter !== undefined,
        item: ({ position, render }) => ({ cursor: BigInt(position), ...render() }),
        progress: (checkpoint): Proto.SubscribeCheckpointsResponse => ({ cursor: BigInt(checkpoint) }),
      }),

    SubscribeTransactions: (
      request: Proto.SubscribeTransactionsRequest,
      node,
      signal,
    ): Frames<Proto.SubscribeTransactionsResponse> =>
      subscribeWithWatermarks(node, signal, transactionTimeline(node.ledger, request)),

    SubscribeEvents: (
      request: Proto.SubscribeEventsRequest,
      node,
      signal,
    ): Frames<Proto.SubscribeEventsResponse> =>
      subscribeWithWatermarks(node, signal, eventTimeline(node.ledger, request)),
  },
};
