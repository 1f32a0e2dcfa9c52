import { diffArrays } from 'diff';
import { isBlank } from '../../stylesheet/dom';
import { nodesOfResult, syntaxOfResult } from '../whole-run/result-nodes';
import type { Result } from '../whole-run/results';

/** Results that differ in more units than this count as one difference, as lining them up takes seconds. */
const MOST_EDITS = 5000;
const MOST_SLID = 50;

/** What Saxon on Java and SaxonJS give for `generate-id()`. */
const GENERATED_ID = /(?<![A-Za-z\d])d\d+(?:[A-Za-z]+\d*)+/g;

export const withoutGeneratedIds = (text: string): string => text.replace(GENERATED_ID, 'd0');

export interface TextRange {
  start: number;
  end: number;
}

/** One thing that is compared as a whole: a tag, an attribute, a text, or a line of plain text. */
interface Unit extends TextRange {
  key: string;
  /** Set for an attribute: its name. */
  attribute?: string;
  isText?: boolean;
}

/** The ranges in which two results differ. One is empty where the other result has something more. */
export function resultDifferences(before: Result, after: Result, hasIds: boolean): [TextRange, TextRange][] {
  const plain = hasIds ? withoutGeneratedIds : (text: string): string => text;
  const isText = [before, after].some((result) => syntaxOfResult(result) === 'text');
  const [old, fresh] = [before, after].map((result) =>
    isText ? linesAsUnits(result.text) : markupAsUnits(result),
  ) as [Unit[], Unit[]];
  const [oldKeys, freshKeys] = [old, fresh].map((units) => units.map(({ key }) => plain(key))) as [string[], string[]];
  const changes = diffArrays(oldKeys, freshKeys, { maxEditLength: MOST_EDITS }) ?? asOneChange(oldKeys, freshKeys);

  const differences: [TextRange, TextRange][] = [];
  let [from, to, removed, added, same] = [0, 0, 0, 0, 0];
  const flush = (): void => {
    // Units that are replaced one for one are as many differences.
    const isPaired =
      removed === added && old.slice(from, from + removed).every((unit, at) => isAlike(unit, fresh[to + at] as Unit));
    for (let at = 0; isPaired && at < removed; at++)
      differences.push(narrowed(old[from + at] as Unit, fresh[to + at] as Unit, before.text, after.text, plain));
    const back = removed === 0 ? slide(fresh, to, added, same) : added === 0 ? slide(old, from, removed, same) : 0;
    if (!isPaired)
      differences.push([rangeOf(old, from - back, removed, before.text), rangeOf(fresh, to - back, added, after.text)]);
    [from, to, removed, added] = [from + removed, to + added, 0, 0];
  };
  for (const change of changes) {
    if (change.removed) removed += change.count;
    else if (change.added) added += change.count;
    else {
      flush();
      [from, to, same] = [from + change.count, to + change.count, change.count];
    }
  }
  flush();
  // Attributes are compared in the order of their names.
  return differences.sort(([, a], [, b]) => a.start - b.start);
}

/** Units that are added beside like ones could as well stand earlier. This gives how much earlier they make whole elements. */
function slide(units: Unit[], first: number, count: number, most: number): number {
  for (let back = 0; back <= Math.min(most, MOST_SLID); back++) {
    if (back > 0 && units[first - back]?.key !== units[first + count - back]?.key) break;
    const some = units.slice(first - back, first + count - back);
    if (some.every(({ attribute }) => attribute !== undefined)) return back;
    let depth = 0;
    const isNested = some.every(({ key, attribute }) => {
      depth += Number(key.startsWith('element ')) - Number(key.startsWith('end '));
      return depth >= (attribute === undefined ? 0 : 1);
    });
    if (isNested && depth === 0) return back;
  }
  return 0;
}

function asOneChange(old: string[], fresh: string[]): { count: number; added?: boolean; removed?: boolean }[] {
  const count = old.findIndex((key, at) => key !== fresh[at]);
  const same = count < 0 ? old.length : count;
  return [{ count: same }, { count: old.length - same, removed: true }, { count: fresh.length - same, added: true }];
}

function linesAsUnits(text: string): Unit[] {
  return [...text.matchAll(/[^\n]*\n|[^\n]+/g)].map(({ 0: key, index }) => ({
    key,
    start: index,
    end: index + key.length,
    isText: true,
  }));
}

/** The order of attributes and the indentation between tags are left out. */
function markupAsUnits(result: Result): Unit[] {
  const units: Unit[] = [];
  let attributes: Unit[] = [];
  const endTag = (): void => {
    units.push(...attributes.sort((a, b) => (a.key < b.key ? -1 : 1)));
    attributes = [];
  };
  for (const { kind, name, value, start, end } of nodesOfResult(result)) {
    const key = `${kind} ${name} ${value}`;
    if (kind === 'attribute') attributes.push({ key, start, end, attribute: name });
    else endTag();
    if (kind === 'element') units.push({ key, start, end: start + name.length + 1 });
    else if (kind !== 'attribute' && !(kind === 'text' && isBlank(value) && value.includes('\n')))
      units.push({ key, start, end, isText: kind === 'text' });
  }
  endTag();
  return units;
}

const isAlike = (one: Unit, other: Unit): boolean =>
  (one.isText && other.isText) || (one.attribute !== undefined && one.attribute === other.attribute);

function rangeOf(units: Unit[], first: number, count: number, text: string): TextRange {
  const some = units.slice(first, first + count);
  const at = units[first]?.start ?? text.length;
  if (some.length === 0) return { start: at, end: at };
  return some.reduce((all, { start, end }) => ({ start: Math.min(all.start, start), end: Math.max(all.end, end) }), {
    start: at,
    end: at,
  });
}

/** Two texts or attributes, less the whole words that they start and end with alike. */
function narrowed(
  one: Unit,
  other: Unit,
  oneText: string,
  otherText: string,
  plain: (text: string) => string,
): [TextRange, TextRange] {
  const wordsOf = ({ start, end }: Unit, text: string): string[] =>
    text.slice(start, end).match(/&#?\w+;|[\p{L}\p{N}]+(?:[.,]\d+)*|./gsu) ?? [];
  const [a, b] = [wordsOf(one, oneText), wordsOf(other, otherText)];
  const isSame = (x?: string, y?: string): boolean => x !== undefined && y !== undefined && plain(x) === plain(y);
  let [head, tail] = [0, 0];
  while (isSame(a[head], b[head])) head++;
  while (head + tail < Math.min(a.length, b.length) && isSame(a.at(-1 - tail), b.at(-1 - tail))) tail++;
  const within = ({ start }: Unit, words: string[]): TextRange => ({
    start: start + words.slice(0, head).join('').length,
    end: start + words.slice(0, words.length - tail).join('').length,
  });
  return [within(one, a), within(other, b)];
}
