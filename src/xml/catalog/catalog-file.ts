import type { Inputs } from '../../inputs/inputs';
import type { Place, Problem } from '../../problem';
import type { XmlLog } from '../log';
import { SourceFile } from '../source-file';
import type { CatalogEntry, EntryKind } from './entries';
import { parseTextCatalog } from './text-format';
import { parseXmlCatalog } from './xml-format';

/** What to look up in a catalog. `systemIds` and `uris` each hold spellings of one id: as written, and absolute. */
export interface Query {
  publicId?: string | undefined;
  systemIds?: string[];
  uris?: string[];
  doctype?: string;
  entity?: string;
}

export type Answer = { uri: string; entry: CatalogEntry } | { delegates: CatalogEntry[]; query: Query };

const systemKinds = ['system', 'rewriteSystem', 'systemSuffix', 'delegateSystem'] as const;
const uriKinds = ['uri', 'rewriteURI', 'uriSuffix', 'delegateURI'] as const;

/** One catalog, and the order in which its own entries apply (XML Catalogs 1.1, sections 7.1.2 and 7.2.2). */
export class CatalogFile {
  private readonly byKind = new Map<EntryKind, CatalogEntry[]>();

  private constructor(
    readonly file: string,
    entries: CatalogEntry[],
  ) {
    for (const entry of entries) {
      const list = this.byKind.get(entry.kind) ?? [];
      this.byKind.set(entry.kind, list);
      list.push(entry);
    }
  }

  static read(
    inputs: Inputs,
    uri: string,
    log: XmlLog,
    onFault: (fault: Problem) => void,
    referrer?: Place,
  ): CatalogFile {
    const source = SourceFile.read(inputs, uri, log, referrer);
    const isXml = source.text.trimStart().startsWith('<');
    return new CatalogFile(
      source.file,
      isXml ? parseXmlCatalog(inputs, source, log, onFault) : parseTextCatalog(source),
    );
  }

  entries(kind: EntryKind): CatalogEntry[] {
    return this.byKind.get(kind) ?? [];
  }

  answer(query: Query): Answer | undefined {
    const { systemIds = [], uris = [] } = query;
    return (
      this.byLocation(uris, uriKinds, { uris }) ??
      this.byLocation(systemIds, systemKinds, { systemIds }) ??
      this.byName(query)
    );
  }

  private byLocation(ids: string[], kinds: typeof systemKinds | typeof uriKinds, query: Query): Answer | undefined {
    const [exact, rewrite, suffix, delegate] = kinds;
    const same = this.entries(exact).find(({ key }) => ids.includes(key));
    if (same) return { uri: same.target, entry: same };
    for (const id of ids) {
      const [entry] = longestFirst(this.entries(rewrite).filter(({ key }) => id.startsWith(key)));
      if (entry) return { uri: entry.target + id.slice(entry.key.length), entry };
    }
    const [entry] = longestFirst(this.entries(suffix).filter(({ key }) => ids.some((id) => id.endsWith(key))));
    if (entry) return { uri: entry.target, entry };
    const delegates = longestFirst(this.entries(delegate).filter(({ key }) => ids.some((id) => id.startsWith(key))));
    return delegates.length > 0 ? { delegates, query } : undefined;
  }

  private byName({ publicId, systemIds = [], doctype, entity }: Query): Answer | undefined {
    const usable = (kind: EntryKind): CatalogEntry[] =>
      this.entries(kind).filter(({ prefersPublic }) => prefersPublic || systemIds.length === 0);
    const same = usable('public').find(({ key }) => key === publicId);
    if (same) return { uri: same.target, entry: same };
    const delegates = longestFirst(usable('delegatePublic').filter(({ key }) => publicId?.startsWith(key)));
    if (delegates.length > 0) return { delegates, query: { publicId } };
    const entry =
      usable('doctype').find(({ key }) => key === doctype) ?? usable('entity').find(({ key }) => key === entity);
    return entry && { uri: entry.target, entry };
  }
}

function longestFirst(entries: CatalogEntry[]): CatalogEntry[] {
  return entries.sort((a, b) => b.key.length - a.key.length);
}
