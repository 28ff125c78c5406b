import type { ModuleId } from '../vm/index.js';

/** What each function that ran counted, laid out by `hitLayout`, by `hitKey`. */
export type Hits = Map<string, Float64Array>;

export function hitKey({ address, name }: ModuleId, functionIndex: number): string {
  return `${address}::${name}::${functionIndex}`;
}

export function addHits(total: Hits, more: Iterable<readonly [string, ArrayLike<number>]>): Hits {
  for (const [key, hits] of more) {
    const sum = total.get(key);
    if (!sum) total.set(key, Float64Array.from(hits));
    else for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] as number) + (hits[at] as number);
  }
  return total;
}
