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

/** The name that was most likely meant: one that is a slip away, or else holds `given`, or else resembles it. */
export function nearestName(given: string, names: Iterable<string>): string | undefined {
  const wanted = lettersOf(given);
  const holds = (whole: string, part: string): boolean => part.length > 2 && whole.includes(part);
  const candidates = Array.from(names, (name) => {
    const letters = lettersOf(name);
    const distance = editDistance(wanted, letters);
    const resembles = distance <= wanted.length / 4 || holds(wanted, letters);
    return { name, distance, rank: [distance <= 1, holds(letters, wanted), resembles].indexOf(true) };
  });
  return candidates
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.distance - b.distance)[0]?.name;
}
