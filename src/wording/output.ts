import { displayPlace, Problem } from '../problem';
import type { OutputSoFar } from '../questions/output/output';
import type { Variable } from '../transformation/inspection/views';

const ANSWERED_LENGTH = 100_000;
const LISTED_LENGTH = 1000;

/** `wanted` names one result, or is empty for an overview. */
export function wordOutput({ results, building, values = [], note }: OutputSoFar, wanted: string, cwd: string): string {
  const [principal, ...documents] = results;
  const names = documents.map(({ name, isCurrent }) => (isCurrent ? `${name} (being written)` : name));
  const listed = names.length > 0 ? `Result documents so far: ${names.join(', ')}` : undefined;
  if (wanted) {
    const named = results.find(({ name }) => name === wanted);
    if (!named) throw new Problem(`The run has not begun ${wanted}. ${listed ?? 'It has no result document so far'}`);
    return named.text;
  }
  const open = documents.find(({ isCurrent }) => isCurrent);
  return [
    endOf(principal?.text ?? '', ANSWERED_LENGTH) || 'Nothing has been written to the result so far.',
    listed,
    open?.text && `${open.name} so far:\n${endOf(open.text, ANSWERED_LENGTH)}`,
    building && `The run is building ${building}, so what it makes now is not written.`,
    ...values.map(
      ({ name, place, text }) => `So far in ${name} (${displayPlace(place, cwd)}):\n${endOf(text, ANSWERED_LENGTH)}`,
    ),
    results.some(({ text }) => text !== '') && note,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The rows of the `Output` scope. */
export function outputRows({ results, building, values = [], note }: OutputSoFar): Omit<Variable, 'reference'>[] {
  const rows = results.map(({ name, text }) => ({
    name,
    text: endOf(text, LISTED_LENGTH),
    evaluateName: `:output ${name}`,
  }));
  const built = values.map(({ name, text }) => ({ name, text: endOf(text, LISTED_LENGTH) }));
  return [
    ...rows,
    ...built,
    ...Object.entries({ building, note }).flatMap(([name, text]) => (text ? { name, text } : [])),
  ];
}

/** The end of a text is where the run is writing. */
function endOf(text: string, length: number): string {
  return text.length > length ? `…${text.slice(-length)}` : text;
}
