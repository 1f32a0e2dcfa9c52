import type { WriteToken, WrittenItem } from './tokens';
import type { Write } from './write-log';

/** The end of an element, which has been written once the run is past this event. */
export interface End {
  kind: 'end';
  of: WriteToken;
  event: number;
}

export interface NestingSource {
  entriesOf(write: Write): WrittenItem[];
  /** Whether a write copies its nodes with their content. */
  isDeep(write: Write): boolean;
}

/** An instruction or built-in rule whose content is being written. It has no token if it has copied no element. */
interface Open {
  write: Write;
  token?: WriteToken;
  /** For a copy, the number of its original's ancestors. */
  level: number;
}

/** Puts the ends of the elements among the `tokens` that these writes gave. Those that a failure has left open get none. */
export function withEnds(writes: Write[], tokens: WriteToken[], source: NestingSource): (WriteToken | End)[] {
  const nested: (WriteToken | End)[] = [];
  const open: Open[] = [];
  let next = 0;
  for (const write of writes) {
    const { tap, applied, event } = write;
    const entries = source.entriesOf(write);
    const closeWhile = (ends: (top: Open) => boolean): void => {
      for (let top = open.at(-1); top && ends(top); top = open.at(-1)) {
        open.pop();
        if (top.token) nested.push({ kind: 'end', of: top.token, event });
      }
    };
    const top = open.at(-1);
    const level = entries[0]?.[4] ?? 0;
    if (tap.role === 'end') closeWhile((each) => each === top);
    // No event tells that a built-in rule is done, but the next item that the same instruction takes is then no child.
    if (applied) closeWhile((each) => each.write.applied?.by === applied.by && each.level + 1 !== level);
    if (tap.role === 'apply') closeWhile((each) => each.write.applied?.by === write.start);

    const own: WriteToken[] = [];
    while (tokens[next]?.maker.write === write) own.push(tokens[next++] as WriteToken);
    const isDeep = source.isDeep(write);
    for (const token of own) {
      const [, , , isItem = true, depth = 0] = entries[token.maker.entry ?? -1] ?? [];
      if (isDeep) closeWhile((each) => each.write === write && (isItem || each.level >= depth));
      nested.push(token);
      if (token.kind === 'element') open.push({ write, token, level: depth });
    }
    if (isDeep) closeWhile((each) => each.write === write);
    else if (tap.role === 'shallow' && own[0]?.kind !== 'element') open.push({ write, level });
  }
  return nested;
}
