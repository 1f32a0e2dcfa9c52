import { isBlank } from '../../stylesheet/dom';
import type { WrittenItem } from '../origin/tokens';
import { originCall, type Trace } from '../origin/trace';
import { deepIdsAt, nodeIdsIn } from './event-items';
import { ANCESTORS_EVENT, SUBJECT_EVENT } from './subject';

/** The node that is followed, or one inside it. */
export interface SubjectPart {
  /** Its entry among those of `SUBJECT_EVENT`. */
  entry: number;
  id: string;
  kind: WrittenItem[0];
  name: string;
  text: string;
  parent?: SubjectPart;
  /** A text or an empty element, whose absence from the result counts as a loss. Attributes and comments count only if asked for. */
  isLeaf: boolean;
}

/**
 * The followed node with its content in document order, and the ids of its ancestors from the root down. If the node has
 * `stampAttribute`, an element without it is a toolkit's own, which no author misses.
 */
export async function partsOfSubject(
  trace: Trace,
  stampAttribute: string,
): Promise<{ parts: SubjectPart[]; ancestors: string[] }> {
  const { pause } = trace;
  const [entries] = (await pause.ask('json', { valueRef: originCall('entries', 1, SUBJECT_EVENT) })) as [WrittenItem[]];
  const ids = await deepIdsAt(SUBJECT_EVENT, trace);
  const parents = parentsAmong(entries);
  const parts: SubjectPart[] = [];
  for (const [entry, [kind, name, text]] of entries.entries()) {
    const isLeaf = entry === 0 || kind === 'element' || (kind === 'text' && !isBlank(text));
    const parent = parts[parents[entry] ?? -1];
    if (isLeaf && parent) parent.isLeaf = false;
    parts.push({ entry, id: ids[entry] as string, kind, name, text, parent, isLeaf });
  }
  const stamped = new Set(
    parts.filter(({ kind, name }) => kind === 'attribute' && name === stampAttribute).map(({ parent }) => parent),
  );
  if (stamped.has(parts[0]))
    for (const part of parts) if (part.kind === 'element' && !stamped.has(part)) part.isLeaf = false;
  const { ids: ancestors } = await nodeIdsIn(originCall('items', ANCESTORS_EVENT), pause);
  return {
    parts: parts.filter(({ entry, kind, text }) => entry === 0 || kind !== 'text' || !isBlank(text)),
    ancestors,
  };
}

/** For each entry, the index of its parent, or -1. */
export function parentsAmong(entries: WrittenItem[]): number[] {
  let latest: number[] = [];
  return entries.map(([, , , isItem, level], index) => {
    if (isItem) latest = [];
    latest[level] = index;
    return latest[level - 1] ?? -1;
  });
}

export function isWithinPart(part: SubjectPart | undefined, outer: SubjectPart): boolean {
  return part !== undefined && (part === outer || isWithinPart(part.parent, outer));
}
