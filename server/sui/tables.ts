/** A row of cells, or one text that spans the table. Either may have several lines. */
export type TableRow = readonly string[] | string;

export interface TableStyle {
  /** The rows under which a line is drawn. Default: the first. */
  readonly rulesAfter?: readonly number[];
  /** Whether lines part the columns. Default true. */
  readonly columnRules?: boolean;
}

const widthOf = (text: string): number =>
  text.split('\n').reduce((widest, line) => Math.max(widest, [...line].length), 0);
const padded = (line: string, width: number): string => line + ' '.repeat(width - widthOf(line));

/** A table with rounded corners, as Sui's CLI draws them. */
export function table(
  rows: readonly TableRow[],
  { rulesAfter = [0], columnRules = true }: TableStyle = {},
): string {
  const gap = columnRules ? ' │ ' : '  ';
  const widths = [0];
  for (const row of rows) {
    if (typeof row === 'string') continue;
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  const cellsWidth = widths.reduce((sum, width) => sum + width + gap.length, -gap.length);
  const fullWidth = rows.reduce(
    (most, row) => Math.max(most, typeof row === 'string' ? widthOf(row) : 0),
    cellsWidth,
  );
  widths.push((widths.pop() as number) + fullWidth - cellsWidth);

  const rule = (above: TableRow | undefined, below: TableRow | undefined): string => {
    const [up, down] = [above, below].map((row) => Array.isArray(row));
    const joint = !columnRules ? '' : up ? (down ? '┼' : '┴') : down ? '┬' : '─';
    const [left, right] = above === undefined ? '╭╮' : below === undefined ? '╰╯' : '├┤';
    return `${left}${widths.map((width) => '─'.repeat(width + 2)).join(joint)}${right}`;
  };
  const linesOf = (row: TableRow): string[] => {
    const [cells, cellWidths] = typeof row === 'string' ? [[row], [fullWidth]] : [row, widths];
    const lines = cells.map((cell) => cell.split('\n'));
    return Array.from({ length: Math.max(1, ...lines.map(({ length }) => length)) }, (_, line) => {
      return `│ ${cellWidths.map((width, column) => padded(lines[column]?.[line] ?? '', width)).join(gap)} │`;
    });
  };
  const body = rows.flatMap((row, index) => {
    const next = rows[index + 1];
    return next === undefined || rulesAfter.includes(index)
      ? [...linesOf(row), rule(row, next)]
      : linesOf(row);
  });
  return rows.length === 0 ? '' : [rule(undefined, rows[0]), ...body].join('\n');
}

/** Any JSON as nested tables: an object has a row for each field, and an array one for each item. */
export function jsonTable(value: unknown): string {
  if (value === null) return '';
  if (typeof value !== 'object') return ` ${value} `;
  const rows = Array.isArray(value)
    ? value.map((item) => [jsonTable(item)])
    : Object.entries(value).flatMap(([name, field]) =>
        field === undefined ? [] : [[name, jsonTable(field)]],
      );
  return table(rows, { rulesAfter: [] });
}
