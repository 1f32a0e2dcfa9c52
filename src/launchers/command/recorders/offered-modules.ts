import { hashOf } from '../../../cache/hash';
import { unlessProblem } from '../../../problem';
import { moduleHrefs } from '../../../stylesheet/dom';
import { XmlLoader } from '../../../xml/loader';
import type { OfferedInputs } from './offered-inputs';

export interface WalkedModule {
  /** The URI at which the copy reads it. */
  uri: string;
  /** The URI that it had in the build. */
  systemId?: string;
  importer: number;
  text: string;
}

/** What each text refers to, as a build runs one large stylesheet many times. */
const references = new Map<string, string[]>();
const MOST_REMEMBERED = 2000;

/** The modules of an offered stylesheet, which its processor does not name. One that cannot be read is left to the copy. */
export function modulesOf({ inputs, catalogs, stylesheet, inMemory }: OfferedInputs): WalkedModule[] {
  const loader = new XmlLoader({ catalogs, inputs: inputs.aside() });
  const importers = new Map([[stylesheet, -1]]);
  const modules: WalkedModule[] = [];
  for (const [uri, importer] of importers) {
    const module = { uri, systemId: inMemory.has(uri) ? inMemory.get(uri)?.uri : uri, importer, text: '' };
    modules.push(module);
    try {
      module.text = loader.textOf(uri);
      for (const href of hrefsIn(uri, module.text, loader)) {
        const named = loader.resolve(href, uri);
        if (!importers.has(named)) importers.set(named, modules.length - 1);
      }
    } catch (error) {
      unlessProblem(error);
    }
  }
  return modules;
}

function hrefsIn(uri: string, text: string, loader: XmlLoader): string[] {
  if (!/[<:](import|include)\s/.test(text)) return [];
  const key = hashOf(uri, text);
  const known = references.get(key);
  if (known) return known;
  const root = loader.loadTree(uri).document.documentElement;
  const hrefs = root ? moduleHrefs(root, uri) : [];
  if (references.size >= MOST_REMEMBERED) references.clear();
  references.set(key, hrefs);
  return hrefs;
}
