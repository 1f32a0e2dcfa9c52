import path from 'node:path';
import { textOf } from '../../files';
import type { Toolkit } from '../../launchers/dita/toolkit';
import { attributeOf, tagsOf } from './markup';
import { referencedFile } from './stylesheet-tree';

export const MAP_EXTENSIONS = ['ditamap', 'bookmap'];

/** Whether a file is a DITA map or topic, by its name or else by the start of its text. */
export function ditaKindOf(file: string, opening: string): 'map' | 'topic' | undefined {
  const extension = path.extname(file).slice(1).toLowerCase();
  if (MAP_EXTENSIONS.includes(extension)) return 'map';
  const declared = /<!DOCTYPE[^>]*\/\/DTD DITA ([^/]*)/.exec(opening)?.[1];
  if (declared !== undefined) return /map/i.test(declared) ? 'map' : 'topic';
  return extension === 'dita' ? 'topic' : undefined;
}

export function filesNamedInMap(map: string): string[] {
  const hrefs = [...tagsOf(textOf(map))].flatMap((tag) => attributeOf(tag, 'href') || []);
  return hrefs.flatMap((href) => referencedFile(href, map) ?? []);
}

/** The formats that the toolkit's plug-ins declare. */
export function transtypesOf({ plugins }: Toolkit): string[] {
  const declared = [...plugins.values()].flatMap((folder) => [
    ...textOf(path.join(folder, 'plugin.xml')).matchAll(/<transtype\s[^>]*>/g),
  ]);
  const tags = declared.flatMap(([text]) => [...tagsOf(text)]);
  return tags.flatMap((tag) => (attributeOf(tag, 'abstract') === 'true' ? [] : (attributeOf(tag, 'name') ?? [])));
}
