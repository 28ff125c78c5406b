/** The first column is text, and the others are numbers. */
export function textTable(rows: string[][]): string[] {
  const widths = (rows[0] as string[]).map((_, column) =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0)),
  );
  const pad = (cell: string, column: number): string =>
    cell[column === 0 ? 'padEnd' : 'padStart'](widths[column] as number);
  return rows.map((row) => row.map(pad).join('  '));
}
