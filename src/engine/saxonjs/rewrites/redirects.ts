import { Problem } from '../../../problem';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { absoluteUri, isFileUri, isKnownEncoding, NotFound, uriToFile } from '../../../xml';
import type { Documents } from '../../../xml/documents';
import { asRequested, TEXT_QUERY } from '../requested-uris';

const STRAY_PERCENT = /%(?![\da-f]{2})/i;

/**
 * Put before each text that we serve. Without it, SaxonJS takes the encoding from the first "encoding=" that it sees.
 */
const BYTE_ORDER_MARK = '\uFEFF';

/** The file URI that an href leads to; undefined if it leads to no file, or a plain URI parser finds the same one. */
function mappedUri({ loader }: Documents, href: string, base: string): string | undefined {
  const uri = loader.resolve(href, base);
  if (!isFileUri(uri) || !URL.canParse(href, base)) return undefined;
  const own = new URL(href, base).href;
  return isFileUri(own) && !STRAY_PERCENT.test(own) && uriToFile(own) === uriToFile(uri) ? undefined : uri;
}

/** Decides which URI SaxonJS is given for an href, and what it then finds there. */
export class Redirects {
  private readonly wantedAsXml = new Set<string>();
  private readonly meant = new Map<string, string>();

  readonly memory: Rewrite['memory'] = {
    save: () => [[...this.wantedAsXml], [...this.meant]],
    restore: (saved) => {
      const [wantedAsXml, meant] = saved as [string[], [string, string][]];
      for (const uri of wantedAsXml) this.wantedAsXml.add(uri);
      for (const [requested, uri] of meant) this.meant.set(requested, uri);
    },
  };

  constructor(private readonly documents: Documents) {}

  /** The URI to give SaxonJS for an XML document; undefined if the href can stay as it is. */
  xmlUri(href: string, base: string): string | undefined {
    this.wantedAsXml.add(this.expect(href, base || 'file:///'));
    return mappedUri(this.documents, href, base || 'file:///');
  }

  /**
   * The URI to give SaxonJS for a file that is read as text. The engine keeps one text for each URI, so a query is
   * added to tell the file's text from its XML, and one encoding from another.
   */
  textUri(href: string, base: string, encoding: string): string | undefined {
    const uri = this.expect(href, base);
    if (!isFileUri(uri) || uri.includes('#')) return undefined;
    const file = uri.replace(/\?.*/, '');
    return this.documents.exists(file) ? `${file}${TEXT_QUERY}${encodeURIComponent(encoding)}` : file;
  }

  /** The encoding to give SaxonJS: UTF-8, as we do the decoding. Undefined for an unknown one, which it must refuse. */
  textEncoding(encoding: string): string | undefined {
    return isKnownEncoding(encoding) ? 'utf-8' : undefined;
  }

  /**
   * The content of a URI that SaxonJS reads. Throws a `Problem`, whose message it puts after "Cannot read file URI".
   */
  contentOf(requested: string): string {
    const [location, encoding] = requested.split(TEXT_QUERY) as [string, string?];
    const uri = this.meant.get(absoluteUri(location, 'file:///')) ?? location;
    try {
      if (encoding === undefined && this.isXml(uri)) return BYTE_ORDER_MARK + this.documents.read(uri).text;
      return BYTE_ORDER_MARK + this.textOf(uri, decodeURIComponent(encoding ?? ''));
    } catch (error) {
      const isPlainMiss = error instanceof NotFound && !error.place && error.message.endsWith('no such file');
      throw isPlainMiss ? new Problem(`ENOENT: no such file or directory, open '${uriToFile(error.uri)}'`) : error;
    }
  }

  private expect(href: string, base: string): string {
    const uri = this.documents.loader.resolve(href, base);
    if (uri.includes('%') && asRequested(uri) !== uri) this.meant.set(asRequested(uri), uri);
    return uri;
  }

  /**
   * Whether to serve a file as XML. A read that was not rewritten, as in `xsl:evaluate`, goes by the file's content.
   */
  private isXml(uri: string): boolean {
    const resolved = this.documents.resolve(uri);
    return this.wantedAsXml.has(resolved) || this.documents.startsWithMarkup(resolved);
  }

  private textOf(uri: string, encoding: string): string {
    try {
      return this.documents.readText(uri, encoding || undefined);
    } catch (error) {
      if (!(error instanceof Problem && error.code === 'FOUT1190')) throw error;
      // A failed read would be FOUT1170. This character makes the engine raise the right error.
      return '\uFFFD';
    }
  }
}
