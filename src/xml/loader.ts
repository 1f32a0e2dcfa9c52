import type { Document, Element } from 'slimdom';
import { Problem } from '../problem';
import { Catalogs } from './catalog/catalogs';
import { absoluteSystemId, LocalExternals } from './externals';
import { warningOnce, type XmlLog } from './log';
import { absoluteUri, fileToUri, withoutFragment } from './paths';
import { NotFound } from './read-bytes';
import { type ElementPlace, type PlacedElement, PlaceSink } from './sinks/element-place';
import { type EntitySpan, PlainTextSink } from './sinks/plain-text';
import { TreeSink } from './sinks/tree';
import { SourceFile } from './source-file';
import { scanDocument } from './syntax/document';
import type { AttributeName } from './syntax/dtd/dtd';
import type { Sink } from './syntax/sink';

const LEADING_CHARACTERS = 50_000;

export interface XmlLoaderOptions {
  /** The catalogs that the user named. XML_CATALOG_FILES, or else the system's catalog, follow them. */
  catalogs: string[];
  log: XmlLog;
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
  /** Every file that was read, DTDs and entities too. */
  files: string[];
}

/**
 * Reads XML for one run: catalogs, DTDs and entities are read once and kept. The `load` methods take a URI that
 * `resolve` or `fileToUri` gave, and throw `NotFound` or a placed `Problem`.
 */
export class XmlLoader {
  private readonly log: XmlLog;
  private readonly catalogs: Catalogs;
  private readonly externals: LocalExternals;
  private readonly resolved = new Map<string, string>();
  private readonly lines = new Map<string, string[]>();

  /** Throws a `Problem` if one of the named catalogs cannot be read. */
  constructor(options: XmlLoaderOptions) {
    this.log = warningOnce(options.log);
    this.catalogs = new Catalogs(options.catalogs, this.log);
    this.externals = new LocalExternals(this.catalogs, this.log);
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
    const { dtd, files } = scanDocument(source, this.externals, sink);
    return {
      text: sink.result(),
      verbatim: sink.isVerbatim,
      idAttributes: dtd.attributesOfType('ID'),
      idrefAttributes: dtd.attributesOfType('IDREF', 'IDREFS'),
      externalEntities: sink.externalEntities,
      elementOnlyNames: dtd.elementOnlyNames(),
      unparsedEntities: dtd.unparsedEntities().flatMap(({ name, id }) => {
        return id ? { name, systemId: absoluteSystemId(id), ...(id.publicId && { publicId: id.publicId }) } : [];
      }),
      files,
    };
  }

  /** Lists the place of every element in document order, including those that come from entities. */
  elementPlaces(uri: string): PlacedElement[] {
    const sink = new PlaceSink();
    scanDocument(this.read(uri), this.externals, sink);
    return sink.elements;
  }

  /** The lines of a file as it is written. There are none if it cannot be read. */
  linesOf(file: string): string[] {
    try {
      const lines = this.lines.get(file) ?? this.read(fileToUri(file)).text.split('\n');
      this.lines.set(file, lines);
      return lines;
    } catch (error) {
      if (error instanceof Problem) return [];
      throw error;
    }
  }

  private read(uri: string): SourceFile {
    try {
      return SourceFile.read(uri, this.log);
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
