import path from 'node:path';
import { Inputs } from '../../inputs/inputs';
import { isAtOrBelow } from '../../permissions';
import { unlessProblem } from '../../problem';
import { SILENT } from '../log';
import { isFileUri, uriToFile } from '../paths';
import { CatalogFile } from './catalog-file';
import type { CatalogEntry, EntryKind } from './entries';
import { entryAttributes } from './entries';
import { defaultCatalogs } from './system-catalogs';

/** All that the system's catalogs point to. */
export class CatalogReach {
  /** The catalogs, and the files that their entries name. */
  private readonly files = new Set<string>();
  /** What the `rewrite` entries put in front. */
  private readonly prefixes: string[] = [];
  /** The folders of the DTDs and stylesheets among `files`. */
  private readonly folders = new Set<string>();

  constructor() {
    const inputs = new Inputs();
    const { following, system } = defaultCatalogs(inputs);
    const catalogs = new Set([...following, ...system]);
    for (const uri of catalogs) {
      if (isFileUri(uri)) this.files.add(uriToFile(uri));
      for (const { kind, target } of entriesAt(inputs, uri).filter((entry) => isFileUri(entry.target))) {
        const file = uriToFile(target);
        if (/^(delegate|next)/.test(kind)) catalogs.add(target);
        else if (kind.startsWith('rewrite')) this.prefixes.push(path.resolve(file));
        else {
          this.files.add(file);
          this.folders.add(path.dirname(file));
        }
      }
    }
  }

  /** A DTD or stylesheet that a catalog points to is of no use without the modules that it names beside itself. */
  has(file: string, referrer?: string): boolean {
    if (this.files.has(file) || isAtOrBelow(file, this.prefixes)) return true;
    const isModule = referrer !== undefined && this.has(referrer) && isAtOrBelow(file, [...this.folders]);
    if (isModule) this.files.add(file);
    return isModule;
  }
}

/** A broken catalog has no entries here. The launch that uses it says what is wrong. */
function entriesAt(inputs: Inputs, uri: string): CatalogEntry[] {
  try {
    const catalog = CatalogFile.read(inputs, uri, SILENT, () => undefined);
    return (Object.keys(entryAttributes) as EntryKind[]).flatMap((kind) => catalog.entries(kind));
  } catch (error) {
    return unlessProblem(error) ?? [];
  }
}
