import path from 'node:path';
import { isFile } from '../../files';
import { unescapeXml } from './markup';
import { referencedFile } from './stylesheet-tree';

const REFERENCE =
  /(<(?:link|img|source|image)\s(?:[^>"']|"[^"]*"|'[^']*')*?(?<![\w-])(?:src|href)\s*=\s*)("[^"]*"|'[^']*')/gi;

export interface PageFolders {
  /** The folders that a relative reference may start from, the likeliest first. */
  bases: string[];
  /** Folders from which a build would copy files to wherever the page asks for them. */
  stores: string[];
}

/**
 * Replaces each reference of a page to a local style sheet or image by `urlOf` its file. A result that is only shown is in
 * no folder, so the file is looked for in several.
 */
export function withLocalFiles(html: string, { bases, stores }: PageFolders, urlOf: (file: string) => string): string {
  return html.replace(REFERENCE, (whole, start: string, quoted: string) => {
    const reference = unescapeXml(quoted.slice(1, -1));
    const relative = bases.flatMap((base) => referencedFile(reference, path.join(base, 'page')) ?? []);
    const stored = relative.slice(0, 1).flatMap((file) => stores.map((store) => path.join(store, path.basename(file))));
    const file = [...relative, ...stored].find(isFile);
    return file ? `${start}"${urlOf(file).replaceAll('"', '%22')}"` : whole;
  });
}
