import type { Inputs } from '../../inputs/inputs';
import { Problem } from '../../problem';
import { absoluteSystemId, type Externals } from '../externals';
import type { XmlLog } from '../log';
import { absoluteUri } from '../paths';
import { displayUri, fileExists } from '../read-bytes';
import { SourceFile } from '../source-file';
import type { Cursor } from '../syntax/cursor';
import { scanDocument } from '../syntax/document';
import type { Sink } from '../syntax/sink';
import type { StartTag } from '../syntax/start-tag';
import { type CatalogEntry, entryAttributes, normalizeKey } from './entries';

const catalogNamespace = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

interface Scope {
  baseUri: string;
  prefersPublic: boolean;
  /** Elements of other namespaces are ignored with all their content. */
  isForeign: boolean;
}

/** `onFault` hears of each entry that is left out because it is wrong. */
export function parseXmlCatalog(
  inputs: Inputs,
  source: SourceFile,
  log: XmlLog,
  onFault: (fault: Problem) => void,
): CatalogEntry[] {
  const externals: Externals = {
    log,
    // No catalog can help to find the parts of a catalog. Its DTD is mostly the standard one, which adds nothing.
    findDtdPart(name, id, referrer) {
      const uri = absoluteSystemId(id);
      if (fileExists(inputs, uri)) return SourceFile.read(inputs, uri, log, referrer);
      if (name.startsWith('%'))
        log.warn(`The parameter entity ${name}; of this catalog was not found at ${displayUri(uri)}`, referrer);
      return undefined;
    },
    requireEntity: (_, id, referrer) => SourceFile.read(inputs, absoluteUri(id.systemId, id.baseUri), log, referrer),
  };
  const sink = new CatalogSink(source.uri, log, onFault);
  scanDocument(source, externals, sink);
  return sink.entries;
}

class CatalogSink implements Sink {
  readonly entries: CatalogEntry[] = [];
  private readonly scopes: Scope[];
  private namespace: string | null = catalogNamespace;

  constructor(
    baseUri: string,
    private readonly log: XmlLog,
    private readonly onFault: (fault: Problem) => void,
  ) {
    this.scopes = [{ baseUri, prefersPublic: true, isForeign: false }];
  }

  startElement(tag: StartTag, cursor: Cursor): void {
    const localName = tag.name.slice(tag.name.indexOf(':') + 1);
    if (this.scopes.length === 1) this.checkRoot(tag, localName, cursor);
    const outer = this.scopes.at(-1) as Scope;
    const base = attributeOf(tag, 'xml:base');
    const prefer = attributeOf(tag, 'prefer');
    const scope = {
      baseUri: base === undefined ? outer.baseUri : absoluteUri(base, outer.baseUri),
      prefersPublic: prefer === undefined ? outer.prefersPublic : prefer !== 'system',
      isForeign: outer.isForeign || tag.namespace !== this.namespace,
    };
    this.scopes.push(scope);
    if (scope.isForeign) return;
    if (prefer !== undefined && prefer !== 'public' && prefer !== 'system') {
      const place = cursor.place(tag.start);
      this.onFault(new Problem(`"prefer" must be "public" or "system", not "${prefer}"`, { place }));
    }
    if (Object.hasOwn(entryAttributes, localName)) {
      this.addEntry(localName as keyof typeof entryAttributes, tag, scope, cursor);
    } else if (localName !== 'catalog' && localName !== 'group') {
      this.log.warn(
        `<${tag.name}> in ${cursor.source.file} is not a catalog entry, and is ignored`,
        cursor.place(tag.start),
      );
    }
  }

  endElement(): void {
    this.scopes.pop();
  }

  /** Checks that the root is `catalog`. It may have no namespace, as some catalogs leave that to their DTD. */
  private checkRoot(tag: StartTag, localName: string, cursor: Cursor): void {
    if (localName !== 'catalog' || (tag.namespace ?? catalogNamespace) !== catalogNamespace) {
      cursor.fail(`This is not a catalog: the root must be <catalog> in the namespace ${catalogNamespace}`, tag.start);
    }
    this.namespace = tag.namespace;
  }

  private addEntry(kind: keyof typeof entryAttributes, tag: StartTag, scope: Scope, cursor: Cursor): void {
    const place = cursor.place(tag.start);
    const [keyName, targetName] = entryAttributes[kind];
    const key = keyName ? attributeOf(tag, keyName) : '';
    const target = attributeOf(tag, targetName);
    if (key === undefined || target === undefined) {
      const missing = key === undefined ? keyName : targetName;
      this.onFault(new Problem(`The entry <${kind}> lacks its "${missing}" attribute`, { place }));
      return;
    }
    const { baseUri, prefersPublic } = scope;
    this.entries.push({
      kind,
      key: normalizeKey(kind, key),
      target: absoluteUri(target, baseUri),
      prefersPublic,
      place,
    });
  }
}

function attributeOf(tag: StartTag, name: string): string | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)?.value;
}
