import { displayPlace } from '../problem';
import type { Explanation, FailingPart } from '../questions/explain/explain';
import type { PartRow } from '../questions/explain/table';
import { brief, items } from '../questions/explain/words';
import { wordFailure } from './checks';

const LABEL_LENGTH = 44;
const VALUES_LENGTH = 70;

export function wordExplanation(answer: Explanation, cwd: string, length = 200): string[] {
  if (answer.written)
    return [
      `As written: ${brief(answer.written, 200)}`,
      ...wordExplanation({ ...answer, written: undefined }, cwd, 2000),
    ];
  if ('check' in answer) return wordFailure(answer.check, cwd);
  const name = brief(answer.expression, length);
  if ('unavailable' in answer) return [`${name} cannot be explained, as it is ${answer.unavailable}`];
  const table = [...tableLines(answer.rows), ...(answer.isCut ? ['  … and further parts'] : [])];
  if ('count' in answer) {
    const verdict =
      answer.count === 0 ? 'is empty' : answer.atomic ? `is ${answer.atomic}` : `gives ${items(answer.count)}`;
    return [`${name} ${verdict}:`, ...table, ...answer.reasons];
  }
  const { error, failing } = answer;
  if (!failing) return [`${name} fails with ${error}`, ...table];
  return [`${name} fails:`, ...table, ...wordFailingPart(failing, (part) => `${part} raises ${error}`, cwd)];
}

export function wordFailingPart(
  { text, place, inHand }: FailingPart,
  heading: (part: string) => string,
  cwd: string,
): string[] {
  return [
    heading(brief(text) + (place ? ` at ${displayPlace(place, cwd)}` : '')),
    ...inHand.map((line) => `  ${line}`),
  ];
}

function tableLines(rows: PartRow[]): string[] {
  const cells = rows.map(({ label, level, count = 0, first, errorCode }) => ({
    count: first ? String(count) : '',
    label: '  '.repeat(level) + brief(label, Math.max(LABEL_LENGTH - 2 * level, 12)),
    values: first
      ? oneLine(first.join(', ') + (count > first.length ? ', …' : ''))
      : errorCode
        ? `error ${errorCode}`
        : 'not reached',
  }));
  const width = (column: 'count' | 'label'): number => Math.max(...cells.map((each) => each[column].length));
  return cells.map(({ count, label, values }) =>
    `  ${count.padStart(width('count'))}  ${label.padEnd(width('label'))}  ${values}`.trimEnd(),
  );
}

/** Unlike in XPath, white space in a value can be the very cause, so it is kept. */
function oneLine(text: string): string {
  const characters = [...text.replaceAll('\n', '↵')];
  return characters.slice(0, VALUES_LENGTH).join('') + (characters.length > VALUES_LENGTH ? '…' : '');
}
