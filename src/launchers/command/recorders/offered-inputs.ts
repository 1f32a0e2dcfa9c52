import path from 'node:path';
import type { Element, Node } from 'slimdom';
import { isFile } from '../../../files';
import { keepBuildFunctions } from '../../../inputs/build-functions';
import { Inputs } from '../../../inputs/inputs';
import { Tokens } from '../../../inputs/tokens';
import { unlessProblem } from '../../../problem';
import type { Redirections } from '../../../xml/catalog/redirections';
import { IN_MEMORY, keepRedirections } from '../../../xml/catalog/redirections';
import { decodeXml } from '../../../xml/encoding/decode-xml';
import { normalizeLineEnds } from '../../../xml/lines';
import { XmlLoader } from '../../../xml/loader';
import { SILENT } from '../../../xml/log';
import { absoluteUri, fileToUri, isFileUri, isJarUri, uriToFile } from '../../../xml/paths';
import { displayUri, fileQuestion } from '../../../xml/read-bytes';
import { stringLiteral } from '../../../xpath/ast';
import { ERR, localNameOf, XS } from '../../../xpath/names';
import type { Offer, OfferedDocument, OfferedItem } from './offer';
import { PROCESSORS } from './processors';

/** The documents of an offer as `Inputs`, so that a launch reads what the build's processor got. */
export class OfferedInputs {
  readonly inputs = new Inputs();
  readonly catalogs: string[];
  readonly stylesheet: string;
  readonly source?: string;
  readonly params: Record<string, { xpath: string }>;
  /** The documents that are in no file, by the URIs that they have here. */
  readonly inMemory = new Map<string, { text: string; uri?: string }>();
  private readonly redirections: Redirections;
  private readonly base: string;
  private readonly disk: XmlLoader;

  /** Throws a `Problem` for a document that cannot be decoded. */
  constructor(
    private readonly offer: Offer,
    catalogs: string[],
  ) {
    this.base = fileToUri(offer.cwd + path.sep);
    const own = (offer.catalogs ?? []).map((name) => this.absolute(name));
    this.catalogs = [...own.filter((uri) => isFile(displayUri(uri))).map(displayUri), ...catalogs];
    this.disk = new XmlLoader({ catalogs: this.catalogs });
    this.redirections = { exact: {}, folders: [], searchPath: (offer.searchPath ?? []).map((each) => fileToUri(each)) };
    this.stylesheet = this.add(offer.stylesheet, 'stylesheet.xsl');
    this.source = offer.source && this.add(offer.source, 'source.xml');
    for (const { href, base, document } of offer.resolved ?? []) {
      const wanted = absoluteUri(href.replace(/#.*/, ''), base ? this.absolute(base) : this.base);
      const uri = this.add(
        { ...document, uri: document.uri ?? (hasContent(document) ? wanted : undefined) },
        'document.xml',
      );
      // A base such as `classpath:a.xsl` has no folders, so the engine resolves against our name for it.
      const ourBase = base && this.redirections.exact[this.absolute(base)];
      for (const from of [wanted, ...(ourBase ? [absoluteUri(href, ourBase)] : [])])
        if (from !== uri) this.redirections.exact[from] = uri;
    }
    const params = Object.entries(offer.params ?? {});
    this.params = Object.fromEntries(
      params.map(([name, items]) => [name, { xpath: `(${items.map((item) => this.xpathOf(name, item))})` }]),
    );
    if (Object.values(this.redirections).some((each) => Object.keys(each).length > 0))
      keepRedirections(this.inputs, this.redirections);
    keepBuildFunctions(this.inputs, { processor: PROCESSORS[offer.processor].title, calls: offer.calls ?? {} });
    if (offer.clock) this.inputs.keep(Tokens.of('clock'), Tokens.of(Math.round(offer.clock)));
  }

  absolute(name: string): string {
    return offeredUri(name, this.offer.cwd);
  }

  private xpathOf(name: string, item: OfferedItem): string {
    if ('type' in item) return `Q{${XS}}${item.type}(${stringLiteral(item.value)})`;
    if ('document' in item)
      return `doc(${stringLiteral(this.add(item.document, `${localNameOf(name)}.xml`))})${item.path ?? ''}`;
    if ('unrecorded' in item) {
      const cause = `The parameter ${name} holds ${item.unrecorded}, which is not recorded`;
      return `error(QName('${ERR}','XTDE1425'),${stringLiteral(cause)})`;
    }
    if (this.offer.processor === 'saxonjs') return item.xpath;
    // libxslt evaluates a parameter on the source, and its numbers are all doubles.
    if (/^\s*-?[\d.]+\s*$/.test(item.xpath)) return `number(${item.xpath})`;
    if (/^("[^"]*"|'[^']*')$/.test(item.xpath) || !this.source) return item.xpath;
    return `doc(${stringLiteral(this.source)}) ! (${item.xpath})`;
  }

  /** Gives the `file:` URI at which the document can be read: its own if that file holds the same, or else a new one. */
  private add(document: OfferedDocument, defaultName: string): string {
    const uri = document.uri ? this.absolute(document.uri) : undefined;
    if (uri && !hasContent(document)) {
      const located = this.disk.resolve(uri, uri);
      if (!isJarUri(located)) return located;
      return this.add({ uri: located, text: this.disk.textOf(located) }, defaultName);
    }
    const bytes = Buffer.from(document.base64 ?? '', 'base64');
    const text = (document.text ?? decodeXml(bytes, uri ?? defaultName, SILENT))
      .replace(/^\ufeff/, '')
      .replace(/^(<\?xml\s[^>]*?)\s+encoding\s*=\s*\S+?["']/, '$1');
    if (uri && isFileUri(uri) && this.holds(uri, text)) return uri;
    const known = [...this.inMemory].find(([, each]) => each.uri === uri && each.text === text);
    if (known) return known[0];
    const own = this.newUriFor(uri, defaultName);
    this.inMemory.set(own, { text, uri });
    this.inputs.keep(fileQuestion(own), Buffer.from(text));
    this.inputs.keep(Tokens.of('exists', own), Tokens.of(true));
    if (uri && !isFileUri(uri)) this.redirections.exact[uri] ??= own;
    return own;
  }

  /** It stands beside its file, or else in a folder that stands for its scheme, so that relative references hold. */
  private newUriFor(uri: string | undefined, defaultName: string): string {
    const number = this.inMemory.size + 1;
    if (uri && !isFileUri(uri)) {
      const [, root = '', rest = ''] = /^(.*!\/|[^/]*\/\/[^/]*\/|[^:]*:\/?)(.*)/.exec(uri) ?? [];
      const folder = fileToUri(path.join(this.offer.cwd, IN_MEMORY, String(number), path.sep));
      this.redirections.folders.push([folder, root]);
      return absoluteUri(`./${rest.replace(/[:?*]/g, '_') || defaultName}`, folder);
    }
    const file = uri ? uriToFile(uri) : this.offer.cwd + path.sep;
    const { dir, name, ext } = path.parse(file.endsWith(path.sep) ? file + defaultName : file);
    const named = (suffix: string): string => fileToUri(path.join(dir, `${name} ${IN_MEMORY}${suffix}${ext}`));
    return this.inMemory.has(named('')) ? named(` ${number}`) : named('');
  }

  private holds(uri: string, content: string): boolean {
    try {
      if (normalizeLineEnds(content) === this.disk.textOf(uri)) return true;
      const [own, given] = [undefined, { content, file: uriToFile(uri) }].map((text) =>
        canonical(this.disk.loadTree(uri, text).document.documentElement as Element),
      );
      return own === given;
    } catch (error) {
      return unlessProblem(error) ?? false;
    }
  }
}

const hasContent = ({ text, base64 }: OfferedDocument): boolean => text !== undefined || base64 !== undefined;

/** A recorder names a document by a URI or by a path. */
export function offeredUri(name: string, cwd: string): string {
  if (!/^[a-z][a-z\d+.-]+:/i.test(name))
    return fileToUri(path.resolve(cwd, name) + (/[\\/]$/.test(name) ? path.sep : ''));
  return isFileUri(name) ? fileToUri(uriToFile(name)) : name;
}

/** The same text for trees that differ only in the order of attributes, or in where they declare namespaces. */
function canonical(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return JSON.stringify([node.nodeName, node.nodeValue]);
  const { namespaceURI, nodeName, attributes, childNodes } = node as Element;
  const named = attributes.flatMap(({ name, value }) => (/^xmlns(:|$)/.test(name) ? [] : `${name}=${value}`)).sort();
  return `${JSON.stringify([namespaceURI, nodeName, named])}(${childNodes.map(canonical)})`;
}
