import { isFile, textOf } from '../../../files';
import { stampedTags } from '../stamped-tags';
import { addressOf } from './markup';
import type { PublicationParts } from './publication';
import { hasIds, isTopicLink } from './references';

/**
 * Whether a reference in a preprocessed topic may have come to nothing. It goes by the text of the built files alone, as
 * reading the authors' files with their grammars would slow down every launch.
 */
export function hasSuspectReference(
  preprocessed: string,
  { job }: PublicationParts,
  builtMap: string | undefined,
): boolean {
  const map = textOf(builtMap ?? '');
  const keys = new Set([...map.matchAll(/ keys="([^"]*)"/g)].flatMap(([, list = '']) => list.split(/\s+/)));
  const pages = new Set(job.files.flatMap((file) => (file.resourceOnly ? [] : file.preprocessed)));
  return stampedTags(preprocessed).some(({ tag }) => {
    const getAttribute = (name: string): string | null => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? null;
    const [key, href] = [getAttribute('keyref')?.split('/')[0], getAttribute('href')];
    if (
      getAttribute('conkeyref') ||
      (key && !href && (tag.endsWith('/>') || !keys.has(key) || / topic\/(xref|link) /.test(tag)))
    )
      return true;
    const target = href && !/ scope="(external|peer)"/.test(tag) ? addressOf(href, preprocessed) : undefined;
    if (!target) return false;
    if (isTopicLink({ getAttribute })) return !pages.has(target.file) || !hasIds(target);
    const source = job.files.find((file) => file.preprocessed === target.file)?.source;
    return !source || !isFile(source);
  });
}
