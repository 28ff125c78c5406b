const MAX_COMPARED_LENGTH = 100;

function editDistance(left: string, right: string): number {
  let row = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (const [leftIndex, letter] of [...left].entries()) {
    const next = [leftIndex + 1];
    for (const [index, above] of row.slice(1).entries()) {
      const replaced = (row[index] as number) + Number(letter !== right[index]);
      next.push(Math.min(above + 1, (next[index] as number) + 1, replaced));
    }
    row = next;
  }
  return row.at(-1) as number;
}

function lettersOf(name: string): string {
  return name.slice(0, MAX_COMPARED_LENGTH).toLowerCase().replace(/[-_]/g, '');
}

/** The name that was most likely meant: one within a few slips, or else one that holds `given` or is held by it. */
export function nearestName(given: string, names: Iterable<string>): string | undefined {
  const wanted = lettersOf(given);
  const slips = Math.max(1, Math.floor(wanted.length / 4));
  const candidates = Array.from(names, (name) => {
    const letters = lettersOf(name);
    const [short = '', long = ''] = [letters, wanted].sort((a, b) => a.length - b.length);
    return {
      name,
      distance: editDistance(wanted, letters),
      isPart: short.length > 2 && long.includes(short),
    };
  });
  return candidates
    .filter(({ distance, isPart }) => distance <= slips || isPart)
    .sort((a, b) => a.distance - b.distance)[0]?.name;
}
