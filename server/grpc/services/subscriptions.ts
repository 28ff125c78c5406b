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

// Sui's streams are never silent for long, and its Rust SDK drops one that is for 30 seconds.
const PROGRESS_REPEAT_MS = 5000;
const EMPTY_CHECKPOINT_MS = 20_000;

const openCounts = new WeakMap<ChainNode, number>();

/**
 * The checkpoints from the next one on, and `undefined` whenever it has waited for `patience()` milliseconds.
 * It holds a position and no backlog, however slow its reader.
 */
function followCheckpoints(
  node: ChainNode,
  signal: AbortSignal,
  patience: () => number,
): AsyncIterable<Checkpoint | undefined> {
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

  function wokenWithin(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.max(0, milliseconds), false).unref();
      wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  return (async function* () {
    try {
      while (isOpen) {
        const checkpoint = stream.next();
        if (checkpoint) yield checkpoint;
        else if (!(await wokenWithin(patience()))) yield undefined;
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
  /** False for a stream of every checkpoint, in which each frame must hold one. */
  readonly hasProgress: boolean;
}

function subscribe<Payload, Frame>(
  node: ChainNode,
  signal: AbortSignal,
  timeline: Timeline<Payload>,
  make: FrameMakers<Payload, Frame>,
): Frames<Frame> {
  const { ledger } = node;
  const silenceMs = make.hasProgress ? PROGRESS_REPEAT_MS : EMPTY_CHECKPOINT_MS;
  let lastFrameAt = performance.now();
  const checkpoints = followCheckpoints(node, signal, () => lastFrameAt + silenceMs - performance.now());
  const opening = make.progress(ledger.latestCheckpoint.sequenceNumber);
  let silent = 0;

  function* framesFor(checkpoint: Checkpoint): Generator<() => Frame> {
    const number = checkpoint.sequenceNumber;
    if (!isOnChain(ledger, checkpoint)) return;
    const entries = [...timeline.scan({ from: timeline.startOf(number), to: timeline.startOf(number + 1) })];
    if (entries.length === 0 && ++silent >= PROGRESS_INTERVAL) yield () => make.progress(number);
    for (const entry of entries) if (isOnChain(ledger, checkpoint)) yield () => make.item(entry);
  }

  function heartbeat(): (() => Frame)[] {
    lastFrameAt = performance.now();
    if (!make.hasProgress) {
      node.controls.createCheckpoint();
      return [];
    }
    const progress = make.progress(ledger.latestCheckpoint.sequenceNumber);
    return [() => progress];
  }

  return (async function* () {
    if (make.hasProgress) yield () => opening;
    for await (const checkpoint of checkpoints) {
      for (const frame of checkpoint ? framesFor(checkpoint) : heartbeat()) {
        yield frame;
        silent = 0;
        lastFrameAt = performance.now();
      }
    }
  })();
}

function subscribeWithWatermarks<Payload extends object>(
  node: ChainNode,
  signal: AbortSignal,
  timeline: Timeline<Payload>,
): Frames<{ watermark: Proto.Watermark }> {
  return subscribe(node, signal, timeline, {
    hasProgress: true,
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
        hasProgress: request.filter !== undefined,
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
