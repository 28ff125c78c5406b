import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';

/** A valid request that is too much for this node. It is no answer of Sui's, and no bug of ours. */
export class CapacityError extends Error {
  override readonly name = 'CapacityError';
}

/** The chain stops growing first, so that a full node can still be read and reset. */
const SHARES = { chain: 0.7, request: 0.8 } as const;
/** Garbage may take this much more, so that one collection is not followed at once by another. */
const SLACK = 0.05;
/** The largest that any version of Node gives it by default. */
const MAX_YOUNG_GENERATION_BYTES = 192 * 2 ** 20;

const REFUSALS = {
  chain:
    'The chain has filled the memory that the node may use, and nothing was changed. Reset it, prune it with --keep-checkpoints, or',
  request: 'The request needs more memory than the node has left. Ask for less, or',
} as const;

const require = createRequire(import.meta.url);
let v8: typeof V8 | undefined;
let oldGenerationBytes: number | undefined;

/** V8's heap limit includes its young generation, which holds nothing for long and whose size it does not tell. */
function oldGenerationOf(heapLimit: number): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const givenMiB = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  if (givenMiB > 0) return Math.min(givenMiB * 2 ** 20, heapLimit);
  return heapLimit - Math.min(MAX_YOUNG_GENERATION_BYTES, heapLimit / 2);
}

function collectGarbage(): void {
  v8?.setFlagsFromString('--expose-gc');
  // The second collection waits for the first to free its buffers.
  (require('node:vm') as typeof import('node:vm')).runInNewContext('gc(); gc()');
}

/** Whether there is room for `bytes` more. */
export function hasMemory(purpose: keyof typeof SHARES, bytes: number): boolean {
  const shareNeeded = (): number => {
    v8 ??= require('node:v8') as typeof V8;
    const heap = v8.getHeapStatistics();
    // The bytes of objects and transactions lie outside the heap, where nothing else would bound them.
    const outside = purpose === 'chain' ? heap.external_memory : 0;
    oldGenerationBytes ??= oldGenerationOf(heap.heap_size_limit);
    return (heap.used_heap_size + outside + bytes) / oldGenerationBytes;
  };
  if (shareNeeded() <= SHARES[purpose] + SLACK) return true;
  collectGarbage();
  return shareNeeded() <= SHARES[purpose];
}

/** Throws `CapacityError` in place of filling the heap, which would end the process. */
export function requireMemory(purpose: keyof typeof SHARES, bytes = 0): void {
  if (hasMemory(purpose, bytes)) return;
  throw new CapacityError(`${REFUSALS[purpose]} start Node with a higher --max-old-space-size`);
}
