import type { Hovered } from './hover-expression';
import type { Tag } from './markup';
import { attributeOf, declaredName, tagsOf } from './markup';

/** A place in an open file. */
export interface TextPosition {
  text: string;
  offset: number;
}

/** What XPath at a tag can see. Each is named by the offset of the tag that sets it, so that two places can be compared. */
interface Surroundings {
  /** It is -1 at the top level, where the focus is the global one. */
  focus: number;
  locals: Map<string, number>;
}

const SETS_FOCUS =
  /^(template|function|for-each|for-each-group|iterate|matching-substring|non-matching-substring|merge-action|source-document|accumulator-rule|key|attribute-set|rule)$/;

/** The focus and the parameters of these are bound when the run stops on their own tag. */
const ENTRIES = /^(template|function|rule|matching-substring|non-matching-substring)$/;

/**
 * Whether an expression under the pointer has the same focus and variables there as at the paused instruction. If not, its
 * value at the stop would be another than its own.
 */
export function meansTheSameAtStop(hovered: Hovered, text: string, stop: TextPosition, isSameFile: boolean): boolean {
  const here = surroundingsAt(text, hovered.start, true);
  const there = surroundingsAt(stop.text, stop.offset, false);
  const variables = hovered.expression.match(/\$[^\s/[\]()!?,=<>|+*]+/g) ?? [];
  const isShared = (name: string): boolean =>
    here.locals.has(name) || there.locals.has(name)
      ? isSameFile && here.locals.get(name) === there.locals.get(name)
      : true;
  const needsFocus = !hovered.expression.startsWith('$') || hovered.expression.includes('current');
  return variables.every(isShared) && (!needsFocus || (isSameFile && here.focus === there.focus));
}

function surroundingsAt(text: string, offset: number, isPointer: boolean): Surroundings {
  const open: { tag: Tag; outside: Surroundings }[] = [];
  let now: Surroundings = { focus: -1, locals: new Map() };
  let entry: number | undefined;
  const bind = (tag: Tag): void => {
    const name = declaredName(tag);
    // A declaration at the top level, or in a pattern, is global.
    if (name && now.focus >= 0) now = { ...now, locals: new Map(now.locals).set(`$${name.value}`, tag.start) };
  };
  for (const tag of tagsOf(text)) {
    if (entry !== undefined && open.length === entry && tag.instruction !== 'param') break;
    if (entry === undefined && tag.end > offset) {
      const name = declaredName(tag);
      if (isPointer && name && name.start <= offset && offset < name.end) bind(tag);
      if (isPointer || !ENTRIES.test(tag.instruction ?? '')) break;
      if (tag.kind === 'empty') return { ...now, focus: tag.start };
      entry = open.length + 1;
    }
    if (tag.kind !== 'end') open.push({ tag, outside: now });
    const isCopyOf = tag.instruction === 'copy' && attributeOf(tag, 'select') !== undefined;
    const isGlobal = open.length === 2 && declaredName(tag) !== undefined;
    if (tag.kind === 'start' && (SETS_FOCUS.test(tag.instruction ?? '') || isCopyOf || isGlobal))
      now = { ...now, focus: tag.start };
    const closed = tag.kind === 'start' ? undefined : open.pop();
    if (!closed) continue;
    now = closed.outside;
    bind(closed.tag);
  }
  return now;
}
