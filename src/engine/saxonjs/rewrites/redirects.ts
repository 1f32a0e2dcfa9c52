import { Problem } from '../../../problem';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { absoluteUri, isFileUri, isKnownEncoding, NotFound, uriToFile } from '../../../xml';
import type { Documents } from '../../../xml/documents';
import { asRequested, TEXT_QUERY } from '../requested-uris';

const STRAY_PERCENT = /%(?![\da-f]{2})/i;

/** SaxonJS takes a document's encoding from the first "encoding=" that it sees, unless it has this mark. */
const BYTE_ORDER_MARK = '\uFEFF';

/** The file that an href leads to, unless a plain URI parser finds the same. */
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

  /** Nothing where the engine finds the file by itself. */
  xmlUri(href: string, base: string): string | undefined {
    this.wantedAsXml.add(this.expect(href, base || 'file:///'));
    return mappedUri(this.documents, href, base || 'file:///');
  }

  /** The engine keeps one text for each URI, so a query tells a file's text from its XML, and one encoding from another. */
  textUri(href: string, base: string, encoding: string): string | undefined {
    const uri = this.expect(href, base);
    if (!isFileUri(uri) || uri.includes('#')) return undefined;
    const file = uri.replace(/\?.*/, '');
    return this.documents.exists(file) ? `${file}${TEXT_QUERY}${encodeURIComponent(encoding)}` : file;
  }

  /** We decode, so the engine is told of no encoding but UTF-8. An unknown one is for it to refuse. */
  textEncoding(encoding: string): string | undefined {
    return isKnownEncoding(encoding) ? 'utf-8' : undefined;
  }

  /** Throws a `Problem`, whose message the engine puts after "Cannot read file URI". */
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
    if (uri.includes('%25')) this.meant.set(asRequested(uri), uri);
    return uri;
  }

  /** A read that we could not rewrite, such as one in `xsl:evaluate`, does not say what it is for. */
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
