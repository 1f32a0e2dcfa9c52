import path from 'node:path';
import { textOf } from '../../files';
import { unlessProblem } from '../../problem';
import { fileToUri, XmlLoader } from '../../xml';
import type { HrefResolver } from '../text/stylesheet-tree';
import { referencedFile } from '../text/stylesheet-tree';
import { ask, type Choices, fileOptions, filesWith } from './choices';

/** Only a file with the word in its name is opened to find out. */
export function isCatalogFile(file: string): boolean {
  return /catalog/i.test(path.basename(file)) && textOf(file).includes('urn:oasis:names:tc:entity:xmlns:xml:catalog');
}

/** The catalog that the user has chosen for the workspace. It asks only if there is one, and gives undefined on a cancel. */
export async function workspaceCatalogs(
  near: string,
  choices: Choices,
  asksAgain: boolean,
): Promise<string[] | undefined> {
  let catalog = asksAgain ? undefined : choices.get('catalog', '');
  if (catalog === undefined) {
    const found = (await filesWith(['xml'], near)).filter(isCatalogFile);
    if (found.length === 0) return [];
    catalog = await ask('XML catalog for this workspace', [
      ...fileOptions(found, near),
      { label: '$(circle-slash) No catalog', value: '' },
    ]);
    await choices.set('catalog', '', catalog);
  }
  return catalog === undefined ? undefined : [catalog].filter(Boolean);
}

/** Finds the file of an import through catalogs. One that cannot be read is left for the launch to report. */
export function resolverOf(catalogs: string[]): HrefResolver {
  try {
    const loader = new XmlLoader({ catalogs });
    return (href, base) => referencedFile(loader.resolve(href, fileToUri(base)), base);
  } catch (error) {
    return unlessProblem(error) ?? referencedFile;
  }
}
