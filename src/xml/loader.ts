import type { Document, Element } from 'slimdom';
import { Inputs } from '../inputs/inputs';
import { type Place, Problem, unlessProblem } from '../problem';
import { Catalogs } from './catalog/catalogs';
import { type Conventions, DEFAULT_CONVENTIONS } from './conventions';
import { absoluteSystemId, LocalExternals } from './externals';
import { SILENT, warningOnce, type XmlLog } from './log';
import { absoluteUri, fileToUri, uriToFile, withoutFragment } from './paths';
import { NotFound } from './read-bytes';
import { type ElementPlace, type PlacedElement, PlaceSink } from './sinks/element-place';
import { type EntitySpan, escapeMarkup, PlainTextSink } from './sinks/plain-text';
import { TreeSink } from './sinks/tree';
import { SourceFile } from './source-file';
import { type ScannedDocument, scanDocument } from './syntax/document';
import type { AttributeName } from './syntax/dtd/dtd';
import type { Sink } from './syntax/sink';
import { Expansion } from './xinclude/expansion';
import { listElements, serialize } from './xinclude/infoset';

const LEADING_CHARACTERS = 50_000;

export interface XmlLoaderOptions {
  /** The catalogs that the user named. XML_CATALOG_FILES, or else the system's catalog, follow them. */
  catalogs?: string[];
  log?: XmlLog;
  inputs?: Inputs;
}

export interface LoadedTree {
  document: Document;
  isXml11: boolean;
  placeOf(element: Element): ElementPlace;
  /** The URI of the file that the element is written in. `xml:base` is not applied. */
  baseUriOf(element: Element): string;
  /** Every file that was read, DTDs and entities too. */
  files: string[];
  /** Set if the places are not in the file of the tree's URI. `text` is for a `file` that exists nowhere. */
  shown?: { file: string; text?: string };
}

export interface UnparsedEntity {
  name: string;
  /** The system id as an absolute URI. */
  systemId: string;
  publicId?: string;
}

export interface LoadedText {
  /** The document: well-formed, with `\n` line ends, and complete without a DTD. */
  text: string;
  /** Whether `text` is the file's own, apart from its line ends and encoding declaration. */
  verbatim: boolean;
  /** The attributes of type ID. This list and the next two cover only elements that occur, named as written. */
  idAttributes: AttributeName[];
  /** The attributes of type IDREF or IDREFS. */
  idrefAttributes: AttributeName[];
  /** Elements declared to hold only elements. The white space in them is kept in `text`. */
  elementOnlyNames: string[];
  unparsedEntities: UnparsedEntity[];
  /**
   * The spans of `text` that come from external entities, and so have another base URI. They can nest, and are in the
   * order of their starts.
   */
  externalEntities: EntitySpan[];
  /** Where the first element of XInclude stands, if they are not expanded. */
  unexpandedInclude?: Place;
  /** Every file that was read, DTDs and entities too. */
  files: string[];
}

/**
 * Reads XML for one run: catalogs, DTDs and entities are read once and kept. The `load` methods take a URI that
 * `resolve` or `fileToUri` gave, and throw `NotFound` or a placed `Problem`.
 */
export class XmlLoader {
  conventions = DEFAULT_CONVENTIONS;
  readonly inputs: Inputs;
  private readonly log: XmlLog;
  private readonly catalogs: Catalogs;
  private readonly externals: LocalExternals;
  private readonly resolved = new Map<string, string>();
  private readonly lines = new Map<string, string[]>();

  /** Throws a `Problem` if one of the named catalogs cannot be read. */
  constructor({ catalogs = [], log = SILENT, inputs = new Inputs() }: XmlLoaderOptions = {}) {
    this.inputs = inputs;
    this.log = warningOnce(log);
    this.catalogs = new Catalogs(inputs, catalogs, this.log);
    this.externals = new LocalExternals(inputs, this.catalogs, this.log);
  }

  /** Changes how documents are read from now on. */
  follow(changes: Partial<Conventions>): void {
    this.conventions = { ...this.conventions, ...changes };
    this.externals.trustsLaterDeclarations = this.conventions.parser === 'libxml2';
    if (!changes.classpath) return;
    this.catalogs.useClasspath(changes.classpath);
    this.resolved.clear();
  }

  /** The absolute URI that an href leads to, through the catalogs. A fragment is kept. */
  resolve(href: string, baseUri: string): string {
    const key = `${baseUri}\0${href}`;
    const uri = this.resolved.get(key) ?? this.lookUp(href.trim(), baseUri);
    this.resolved.set(key, uri);
    return uri;
  }

  /**
   * Parses a document into a tree with entities expanded, defaults applied, CDATA sections as text, and no doctype
   * node. If `text` is given, it is parsed in place of the file at `uri`.
   */
  loadTree(uri: string, text?: { content: string; file: string }): LoadedTree {
    const sink = new TreeSink();
    const source = text ? new SourceFile(uri, text.file, text.content) : this.read(uri);
    const { files } = scanDocument(source, this.externals, sink);
    return {
      document: sink.document,
      isXml11: source.isXml11,
      placeOf: (element) => sink.originOf(element).place,
      baseUriOf: (element) => sink.originOf(element).baseUri,
      files,
    };
  }

  /** The names, as `Q{uri}local`, of the elements near the start of a text that `loadText` gave for `uri`. */
  leadingNames(uri: string, text: string): Set<string> {
    const names = new Set<string>();
    const sink: Sink = {
      startElement: ({ namespace, name }) =>
        void names.add(`Q{${namespace ?? ''}}${name.slice(name.indexOf(':') + 1)}`),
      endElement: () => undefined,
    };
    try {
      scanDocument(new SourceFile(uri, uri, text.slice(0, LEADING_CHARACTERS)), this.externals, sink);
    } catch (error) {
      // The scan fails where a long text has been cut.
      if (!(error instanceof Problem)) throw error;
    }
    return names;
  }

  /** Reads a document as text for a parser that knows no DTDs, entities or encodings. */
  loadText(uri: string): LoadedText {
    const source = this.read(uri);
    const sink = new PlainTextSink(source.text, this.log);
    const scanned = scanDocument(source, this.externals, sink);
    if (!sink.firstInclude || !this.conventions.xinclude) {
      const { isVerbatim: verbatim, externalEntities, firstInclude } = sink;
      return {
        text: sink.result(),
        verbatim,
        externalEntities,
        ...this.declaredIn([scanned]),
        ...(firstInclude && { unexpandedInclude: firstInclude }),
      };
    }
    const expansion = this.newExpansion();
    const serialized = serialize(expansion.of(uri), source.isXml11 ? '<?xml version="1.1"?>' : '');
    const declared = this.declaredIn(expansion.scans);
    return { ...serialized, verbatim: false, ...declared, files: [...declared.files, ...expansion.textFiles] };
  }

  /** Lists the place of every element in document order, including those that come from entities and includes. */
  elementPlaces(uri: string): PlacedElement[] {
    if (this.conventions.xinclude) {
      return listElements(this.newExpansion().of(uri)).map(({ element: { place, name }, parent }) => ({
        ...place,
        name,
        parent,
      }));
    }
    const sink = new PlaceSink();
    scanDocument(this.read(uri), this.externals, sink);
    return sink.elements;
  }

  /** A document's text as it is written. */
  textOf(uri: string): string {
    return this.read(uri).text;
  }

  /** The lines of a file as it is written. There are none if it cannot be read. */
  linesOf(file: string): string[] {
    try {
      const lines = this.lines.get(file) ?? this.read(fileToUri(file)).text.split('\n');
      this.lines.set(file, lines);
      return lines;
    } catch (error) {
      return unlessProblem(error) ?? [];
    }
  }

  /** What the DTDs of a document, and of those that it includes, say of it. */
  private declaredIn(scans: ScannedDocument[]): Omit<LoadedText, 'text' | 'verbatim' | 'externalEntities'> {
    const all = <Item>(itemsOf: (scanned: ScannedDocument) => Item[]): Item[] => [
      ...new Map(scans.flatMap(itemsOf).map((item) => [JSON.stringify(item), item])).values(),
    ];
    return {
      idAttributes: all(({ dtd }) => dtd.attributesOfType('ID')),
      idrefAttributes: all(({ dtd }) => dtd.attributesOfType('IDREF', 'IDREFS')),
      elementOnlyNames: this.conventions.parser === 'xerces' ? all(({ dtd }) => dtd.elementOnlyNames()) : [],
      unparsedEntities: all(({ dtd }) => dtd.unparsedEntities()).flatMap(({ name, id }) => {
        return id ? { name, systemId: absoluteSystemId(id), ...(id.publicId && { publicId: id.publicId }) } : [];
      }),
      files: all(({ files }) => files),
    };
  }

  private newExpansion(): Expansion {
    return new Expansion({
      inputs: this.inputs,
      parser: this.conventions.parser,
      resolve: (href, baseUri) => this.resolve(href, baseUri),
      scan: (uri, sink) => {
        const source = this.read(uri);
        return { ...scanDocument(source, this.externals, sink), length: source.text.length };
      },
    });
  }

  private read(uri: string): SourceFile {
    const { textDocument } = this.conventions;
    if (textDocument?.uri === uri)
      return new SourceFile(uri, uriToFile(uri), `<root>${escapeMarkup(textDocument.text)}</root>`);
    try {
      return SourceFile.read(this.inputs, uri, this.log);
    } catch (error) {
      const mapping = this.catalogs.mappingTo(withoutFragment(uri));
      if (error instanceof NotFound && mapping) throw new NotFound(`${error.message} (${mapping})`, uri);
      throw error;
    }
  }

  private lookUp(href: string, baseUri: string): string {
    const written = withoutFragment(href);
    const own = absoluteUri(written, baseUri);
    return (written === '' ? own : this.catalogs.resolveUri(written, own)) + href.slice(written.length);
  }
}
