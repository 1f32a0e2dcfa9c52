import { displayPlace } from '../problem';
import type { HitTable } from '../questions/hits';

export function wordHits(table: HitTable, cwd: string): string[] {
  const { count, rows, current, place, hasFailed } = table;
  const cells = rows.map(({ number, item = '(no context item)', place: at, value = '' }) => ({
    number: `${number}.`,
    item: at ? `${item} at ${displayPlace(at, cwd)}` : item,
    value: value + (number === current ? '  ← this stop' : ''),
  }));
  const width = (column: 'number' | 'item'): number => Math.max(...cells.map((each) => each[column].length));
  const rest = count - (rows.at(-1)?.number ?? 0);
  return [
    `${count} hits`,
    ...cells.map(({ number, item, value }) =>
      `${number.padEnd(width('number'))} ${item.padEnd(width('item'))}  ${value.trimStart()}`.trimEnd(),
    ),
    ...(rest > 0 ? [`… and ${rest} more. :more shows the next, and :more N those from row N.`] : []),
    ...(table.isElsewhere
      ? [`That line has no instruction, so these are the hits of ${displayPlace(place, cwd)}.`]
      : []),
    ...(hasFailed ? ['The run fails, so these are the hits up to its error.'] : []),
  ];
}
