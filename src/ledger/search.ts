/** The first index at which `isPast` holds, or the length. It must hold for all later elements too. */
export function firstIndexWhere<Element>(
  sorted: readonly Element[],
  isPast: (element: Element) => boolean,
): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(sorted[middle] as Element)) high = middle;
    else low = middle + 1;
  }
  return low;
}
