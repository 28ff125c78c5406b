export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2;
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The mean time of `work`, which is awaited for one item after another. */
export async function millisecondsEach<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<unknown>,
): Promise<number> {
  const total = await millisecondsOf(async () => {
    for (const item of items) await work(item);
  });
  return total / items.length;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/**
 * The median result of each contender, leaving out the warm-up rounds. They take turns, in an order that
 * flips every round, so that a busy moment of the machine meets them all.
 */
export async function interleave<Name extends string>(
  { warmUp, rounds }: { warmUp: number; rounds: number },
  contenders: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const entries = (Object.keys(contenders) as Name[]).map((name) => ({ name, results: [] as number[] }));
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const { name, results } of entries) results.push(await contenders[name]());
    entries.reverse();
  }
  const medians = entries.map(({ name, results }) => [name, median(results.slice(warmUp))]);
  return Object.fromEntries(medians);
}
