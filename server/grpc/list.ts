import { PrunedError } from '../../src/ledger/pruned-error.js';
import type { LedgerReader } from '../../src/ledger/reader.js';
import { takePage } from '../../src/queries/page.js';
import { Proto } from '../proto/messages.js';
import { invalidField, StatusCode, StatusError } from '../proto/status.js';
import { pageSize } from './page-token.js';
import type { Frames } from './service.js';
import {
  type Cursor,
  checkpointAt,
  encodeCursor,
  isOnChain,
  readCursor,
  type Timeline,
} from './timelines.js';

type ListRequest = Pick<Proto.ListEventsRequest, 'startCheckpoint' | 'endCheckpoint' | 'options'>;
type ListFrame<Payload> = Partial<Payload> & Pick<Proto.ListEventsResponse, 'watermark' | 'end'>;

const LIMITS = { checkpoint: [10, 100], transaction: [50, 500], event: [50, 1000] } as const;

const Reason = Proto.QueryEndReason;

interface Scan {
  readonly from: number;
  readonly to: number;
  readonly descending: boolean;
  /** Why the scan ends when it runs out of items, and where. */
  readonly end: { readonly reason: Proto.QueryEndReason; readonly position: number };
  /** The first and the last checkpoint that it touches, in its direction. */
  readonly firstCheckpoint: number;
  readonly lastCheckpoint: number;
}

/** Sui refuses a scan that is told to begin in pruned history, or lies wholly in it. An open start is raised. */
function reachesPruned(
  lowestCheckpoint: number,
  timeline: Timeline<unknown>,
  { startCheckpoint, endCheckpoint }: ListRequest,
  [after, before]: readonly (Cursor | undefined)[],
): boolean {
  if (lowestCheckpoint === 0 || (startCheckpoint ?? 0n) >= lowestCheckpoint) return false;
  const lowest = timeline.startOf(lowestCheckpoint);
  if (after) return after.position + Number(after.isOnItem) < lowest;
  if (startCheckpoint !== undefined) return true;
  if (endCheckpoint !== undefined && endCheckpoint <= lowestCheckpoint) return endCheckpoint > 0;
  // Sui places an event by its transaction, so the first one that is kept need not lie at the edge.
  return before !== undefined && before.position + Number(timeline.name === 'event') <= lowest;
}

function planScan(ledger: LedgerReader, timeline: Timeline<unknown>, request: ListRequest): Scan {
  const { startCheckpoint = 0n, endCheckpoint, options } = request;
  if (endCheckpoint !== undefined && endCheckpoint < startCheckpoint)
    throw invalidField('end_checkpoint', 'end_checkpoint must be greater than or equal to start_checkpoint');
  const ordering = options?.ordering ?? Proto.Ordering.ASCENDING;
  if (!(ordering in Proto.Ordering)) throw invalidField('options.ordering', 'invalid ordering');
  const after = readCursor(timeline, 'options.after', options?.after);
  const before = readCursor(timeline, 'options.before', options?.before);

  const { first, length: sealed } = ledger.checkpoints;
  if (reachesPruned(first, timeline, request, [after, before])) throw new PrunedError('The range', first);
  const kept = (checkpoint: bigint | number): number => Math.max(first, Math.min(Number(checkpoint), sealed));
  const [start, stop] = [kept(startCheckpoint), kept(endCheckpoint ?? sealed)];
  const [low, high] = [timeline.startOf(start), timeline.startOf(stop)];
  const from = Math.max(low, after ? after.position + Number(after.isOnItem) : 0);
  const to = Math.min(high, before?.position ?? high);

  if (ordering === Proto.Ordering.DESCENDING) {
    return {
      from,
      to,
      descending: true,
      end: {
        reason: from > low ? Reason.CURSOR_BOUND : Reason.CHECKPOINT_BOUND,
        position: Math.min(from, to),
      },
      firstCheckpoint: to < high ? checkpointAt(ledger, timeline, to - 1) : stop - 1,
      lastCheckpoint: start,
    };
  }
  const bound =
    endCheckpoint === undefined || endCheckpoint > sealed ? Reason.LEDGER_TIP : Reason.CHECKPOINT_BOUND;
  return {
    from,
    to,
    descending: false,
    end: { reason: to < high ? Reason.CURSOR_BOUND : bound, position: Math.max(from, to) },
    firstCheckpoint: from > low ? checkpointAt(ledger, timeline, from) : start,
    lastCheckpoint: stop - 1,
  };
}

/** A page of a timeline: a frame for each item, the last frame saying why the page ends. */
export function list<Payload extends object>(
  ledger: LedgerReader,
  timeline: Timeline<Payload>,
  request: ListRequest,
): Frames<ListFrame<Payload>> {
  const scan = planScan(ledger, timeline, request);
  const limit = pageSize(request.options?.limit, ...(LIMITS[timeline.name] as readonly [number, number]));
  const { items, hasMore } = takePage(scan.from < scan.to ? timeline.scan(scan) : [], limit);
  const step = scan.descending ? -1 : 1;
  let covered: bigint | undefined;

  function watermark(cursor: Cursor, finishedCheckpoint: number | undefined): Proto.Watermark {
    if (finishedCheckpoint !== undefined && (finishedCheckpoint - scan.firstCheckpoint) * step >= 0)
      covered = BigInt(finishedCheckpoint);
    return { cursor: encodeCursor(timeline, cursor), checkpoint: covered };
  }

  const frames = items.map(({ position, checkpoint, render }, index) => (): ListFrame<Payload> => {
    if (!isOnChain(ledger, checkpoint))
      throw new StatusError(StatusCode.Aborted, 'The chain was reverted while the list was being sent');
    // More transactions or events of the same checkpoint may follow.
    const finished = checkpoint.sequenceNumber - (timeline.name === 'checkpoint' ? 0 : step);
    return {
      ...render(),
      watermark: watermark({ position, isOnItem: true }, finished),
      end: index + 1 === limit ? { reason: Reason.ITEM_LIMIT } : undefined,
    };
  });
  if (items.length === limit) return frames;

  // A short page that has more stopped where a fork begins.
  const stopped = hasMore && { reason: Reason.SCAN_LIMIT, position: items.at(-1)?.position ?? scan.to };
  const { reason, position } = stopped || scan.end;
  const finished = stopped || reason === Reason.CURSOR_BOUND ? undefined : scan.lastCheckpoint;
  const last = (): ListFrame<Payload> =>
    ({
      watermark: watermark({ position, isOnItem: false }, finished),
      end: { reason },
    }) as ListFrame<Payload>;
  return [...frames, last];
}
