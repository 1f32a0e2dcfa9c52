import fs from 'node:fs';
import path from 'node:path';
import { type Document, type Element, serializeToWellFormedString } from 'slimdom';
import type { Place } from '../../../src/problem';
import {
  baseUriAt,
  createXslt,
  elementsIn,
  namespacesAt,
  standardAttribute,
  tokensOf,
  xsltChildren,
  xsltName,
} from '../../../src/stylesheet/dom';
import { fileToUri, isFileUri, uriToFile, XmlLoader } from '../../../src/xml';
import { expandName, XML, XSLT } from '../../../src/xpath/names';

export const placeKey = ({ file, line, column }: Place) => `${file}:${line}:${column}`;

/** The namespace of report.xsl. */
export const WITNESS = 'urn:xslt-dap:witness';

const ignore = () => undefined;

/** A stylesheet's modules as trees, to be changed and then written elsewhere. */
export class StylesheetCopy {
  readonly main: Element;
  private readonly loader = new XmlLoader({ catalogs: [], log: { warn: ignore, trace: ignore } });
  private readonly roots = new Map<string, Element>();
  private readonly byPlace = new Map<string, Element>();

  constructor(
    private readonly stylesheet: string,
    private readonly folder: string,
  ) {
    this.main = this.load(stylesheet);
  }

  elementAt(place: Place): Element | undefined {
    return this.byPlace.get(placeKey(place));
  }

  /** Each element that was written, by its `placeKey`. */
  elements(): [string, Element][] {
    return [...this.byPlace];
  }

  /** The named modes, as `Q{uri}local`. */
  modes(): string[] {
    const names = [...this.byPlace.values()].flatMap((element) => {
      const own = xsltName(element) && element.getAttribute(xsltName(element) === 'mode' ? 'name' : 'mode');
      return [...tokensOf(own), ...tokensOf(standardAttribute(element, 'default-mode'))]
        .filter((token) => !token.startsWith('#'))
        .map((token) => expandName(token, namespacesAt(element)));
    });
    return [...new Set(names)];
  }

  /** Gives the main module's file, which includes report.xsl. */
  write(): string {
    this.main.append(createXslt(this.main, 'include', { href: fileToUri(path.join(__dirname, 'report.xsl')) }));
    fs.mkdirSync(this.folder, { recursive: true });
    for (const [file, root] of this.roots) {
      // The serializer writes a carriage return in text as it is, and a parser would read a line feed.
      fs.writeFileSync(this.copyOf(file), serializeToWellFormedString(root).replaceAll('\r', '&#13;'));
    }
    return this.copyOf(this.stylesheet);
  }

  private copyOf(file: string): string {
    return path.join(this.folder, `${[...this.roots.keys()].indexOf(file)}.xsl`);
  }

  private load(file: string): Element {
    const uri = fileToUri(file);
    const { document, placeOf } = this.loader.loadTree(uri);
    const written = document.documentElement as Element;
    for (const element of elementsIn(written)) {
      const key = placeKey(placeOf(element));
      if (!this.byPlace.has(key)) this.byPlace.set(key, element);
    }
    const root = xsltName(written) ? written : inFullForm(written, document);
    // Relative URIs, and document(''), still lead to the original files.
    root.setAttributeNS(XML, 'xml:base', baseUriAt(root, uri));
    this.roots.set(file, root);
    for (const link of [...xsltChildren(root, 'import'), ...xsltChildren(root, 'include')]) {
      const target = this.loader.resolve(link.getAttribute('href') ?? '#', baseUriAt(link, uri));
      if (target.includes('#') || !isFileUri(target) || !fs.existsSync(uriToFile(target))) continue;
      if (!this.roots.has(uriToFile(target))) this.load(uriToFile(target));
      link.setAttribute('href', fileToUri(this.copyOf(uriToFile(target))));
    }
    return root;
  }
}

/** A simplified stylesheet has no place for declarations (XSLT 3.0, 3.8). */
function inFullForm(literal: Element, document: Document): Element {
  const root = document.createElementNS(XSLT, 'xsl:stylesheet');
  root.setAttribute('version', literal.getAttributeNS(XSLT, 'version') ?? '3.0');
  root.appendChild(createXslt(root, 'template', { match: '/' })).append(literal);
  return root;
}
