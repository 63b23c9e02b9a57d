/** Lays rows out as columns of plain text. The first row is the heading, and columns of numbers are set to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const columns = rows[0]!.map((_, at) => ({
    width: rows.reduce((width, row) => Math.max(width, row[at]!.length), 0),
    isNumeric: rows.slice(1).every((row) => /^([\d,.]+( s|%|K|M)?|-[\d.]+ LUFS|-)$/.test(row[at]!)),
  }));
  const pad = (cell: string, at: number): string =>
    cell[columns[at]!.isNumeric ? 'padStart' : 'padEnd'](columns[at]!.width);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
