import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The most that a unit of abstract size takes on the heap: nested structs of one field. */
const BYTES_PER_SIZE_UNIT = 32;
const SHARE_THAT_ALARMS = 0.7;
/** Lower, so that a collection is not followed at once by another. */
const SHARE_TO_GO_ON = 0.6;

/**
 * Gas lets a transaction hold over a gigabyte, and a full heap would end the process. Running short is the
 * host's trouble and not a result of the transaction, so this throws a plain error and nothing is recorded.
 */
export function checkHeapRoom(abstractSize: number): void {
  const v8 = createRequire(import.meta.url)('node:v8') as typeof V8;
  const shareNeeded = (): number => {
    const heap = v8.getHeapStatistics();
    return (heap.used_heap_size + abstractSize * BYTES_PER_SIZE_UNIT) / heap.heap_size_limit;
  };
  if (shareNeeded() <= SHARE_THAT_ALARMS) return;
  // What an earlier transaction left behind must not count against this one.
  v8.setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  if (shareNeeded() <= SHARE_TO_GO_ON) return;
  throw new RangeError(
    'The transaction needs more memory than the heap has left; raise --max-old-space-size',
  );
}
