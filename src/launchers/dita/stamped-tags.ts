import { textOf } from '../../files';
import { toPath } from './toolkit-files';

/** A start tag of a preprocessed file, with what its stamp says. */
export interface StampedTag {
  tag: string;
  /** The author's file. */
  source: string;
  xtrc: string;
}

/** The stamped elements of a preprocessed file. It is scanned as text, because a search can cover every topic of a map. */
export function stampedTags(preprocessed: string): StampedTag[] {
  return [...textOf(preprocessed).matchAll(/<[^<>]* xtrf="([^"]*)"[^<>]*>/g)].flatMap(([tag, xtrf = '']) => {
    const source = toPath(xtrf.replaceAll('&amp;', '&'));
    return source ? { tag, source, xtrc: / xtrc="([^"]*)"/.exec(tag)?.[1] ?? '' } : [];
  });
}
