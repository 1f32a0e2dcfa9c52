import { diffArrays } from 'diff';
import { distance } from 'fastest-levenshtein';

/** Texts that differ in more lines than this are taken to have none in common, as comparing them takes seconds. */
const MAX_EDITS = 5000;
/** How far ahead in a changed passage an edited line is looked for. */
const LOOK_AHEAD = 20;

export const linesOf = (text: string): string[] => text.split(/\r\n|\r|\n/);

const indentOf = (line = ''): number => line.length - line.trimStart().length;

const tagOf = (line = ''): string | undefined => /^<[^\s>]*/.exec(line)?.[0];

interface Position {
  line: number;
  column?: number;
}

/** Pairs the lines of a text with those of its edited form. A line that was changed a little is still the same line. */
export class LineMap {
  private readonly forward = new Map<number, number>();
  private readonly backward = new Map<number, number>();

  constructor(
    private readonly before: string[],
    private readonly after: string[],
  ) {
    const [old, fresh] = [before, after].map((lines) => lines.map((line) => line.trim())) as [string[], string[]];
    let [from, to] = [0, 0];
    let [removed, added] = [0, 0];
    for (const change of diffArrays(old, fresh, { maxEditLength: MAX_EDITS }) ?? []) {
      if (change.removed) removed += change.count;
      else if (change.added) added += change.count;
      else {
        this.pairAlike(old.slice(from, from + removed), from, fresh.slice(to, to + added), to);
        [from, to, removed, added] = [from + removed, to + added, 0, 0];
        for (let count = change.count; count > 0; count--) this.pair(from++, to++);
      }
    }
    this.pairAlike(old.slice(from, from + removed), from, fresh.slice(to, to + added), to);
  }

  /** Undefined for a line that was removed. */
  toAfter<At extends Position>(at: At): At | undefined {
    return moved(at, this.forward, this.before, this.after);
  }

  /** Undefined for a line that is new. */
  toBefore<At extends Position>(at: At): At | undefined {
    return moved(at, this.backward, this.after, this.before);
  }

  private pairAlike(removed: string[], from: number, added: string[], to: number): void {
    let next = 0;
    // A single line that was rewritten under the same tag is still that line, however much of it differs.
    if (removed.length === 1 && added.length === 1 && tagOf(removed[0]) && tagOf(removed[0]) === tagOf(added[0])) {
      this.pair(from, to);
      return;
    }
    for (const [index, line] of removed.entries()) {
      const differences = added.slice(next, next + LOOK_AHEAD).map((other) => difference(line, other));
      const least = Math.min(...differences);
      if (!(least <= 0.5)) continue;
      next += differences.indexOf(least);
      this.pair(from + index, to + next++);
    }
  }

  private pair(from: number, to: number): void {
    this.forward.set(from + 1, to + 1);
    this.backward.set(to + 1, from + 1);
  }
}

/** The share of their characters in which two lines differ. Lines that start with different tags differ wholly. */
function difference(one: string, other: string): number {
  const [a, b] = [one.slice(0, 500), other.slice(0, 500)];
  return tagOf(a) === tagOf(b) ? distance(a, b) / Math.max(a.length, b.length, 1) : 1;
}

function moved<At extends Position>(at: At, lines: Map<number, number>, from: string[], to: string[]): At | undefined {
  const line = lines.get(at.line);
  if (line === undefined) return undefined;
  const shift = indentOf(to[line - 1]) - indentOf(from[at.line - 1]);
  return { ...at, line, column: at.column && Math.max(at.column + shift, 1) };
}
