import fs from 'node:fs';
import path from 'node:path';
import { checkReadable } from '../../../permissions';
import { messageOf, Problem } from '../../../problem';
import { baseUriAt } from '../../../stylesheet/dom';
import { fileKey, fileToUri, isFileUri, isFolder, uriToFile } from '../../../xml';
import type { Documents } from '../../../xml/documents';

export interface CollectionMember {
  uri: string;
  kind: 'xml' | 'json' | 'text';
  /** Present with `on-error=warning` or `ignore`. Tells whether the member cannot be read as XML, and is left out. */
  isSkipped?(): boolean;
}

type Query = Map<string, string>;

/**
 * Lists a collection: the files of a folder, as Saxon's query parameters select them, or the documents that a
 * collection catalog names. Throws a `Problem`.
 */
export function membersOf(uri: string, documents: Documents): CollectionMember[] {
  const [location, queryText = ''] = uri.split(/\?(.*)/s) as [string, string?];
  const query: Query = new Map(queryText.split(/[;&]/).map((pair) => decode(pair).split(/=(.*)/s) as [string, string]));
  try {
    const { inputs } = documents.loader;
    const uris =
      isFileUri(location) && isFolder(inputs, location)
        ? inputs.list(['members', uri], () => filesIn(uriToFile(location), query))
        : listedIn(location, documents);
    const skipsFaults = ['warning', 'ignore'].includes(query.get('on-error') ?? '');
    return uris.map((member) => {
      const kind = kindOf(member, query, documents);
      const isSkipped = (): boolean => !documents.isWellFormed(member, query.get('on-error') === 'ignore');
      return { uri: member, kind, ...(skipsFaults && kind === 'xml' && { isSkipped }) };
    });
  } catch (error) {
    const place = error instanceof Problem ? error.place : undefined;
    const cause = new Problem(messageOf(error), { place }).describe();
    throw new Problem(`Cannot list the collection ${uri}: ${cause}`, { code: 'FODC0002' });
  }
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function filesIn(top: string, query: Query): string[] {
  const pattern = query.get('match') ?? globToRegExp(query.get('select') ?? '*');
  // XPath allows an escaped hyphen anywhere, and JavaScript only in a character class.
  const inJavaScript = pattern.replace(/\\./gs, (escaped) => (escaped === '\\-' ? '\\x2d' : escaped));
  const wanted = new RegExp(`^(?:${inJavaScript})$`, 'su');
  const recurses = ['yes', 'true'].includes(query.get('recurse') ?? '');
  const list = (folder: string, ancestors: string[]): string[] => {
    const key = fileKey(folder);
    if (ancestors.includes(key)) return [];
    checkReadable(folder);
    const files = fs.readdirSync(folder).map((name) => path.join(folder, name));
    return files.sort().flatMap((file) => {
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return recurses ? list(file, [...ancestors, key]) : [];
      return stats?.isFile() && wanted.test(path.basename(file)) ? fileToUri(file) : [];
    });
  };
  return list(top, []);
}

/** As in Saxon, what is not a wildcard or a dot keeps its meaning in a regular expression: `*.(xml|dita)`. */
function globToRegExp(glob: string): string {
  return glob.replaceAll('.', '\\.').replaceAll('*', '.*').replaceAll('?', '.?');
}

function listedIn(catalogUri: string, documents: Documents): string[] {
  const tree = documents.loader.loadTree(catalogUri);
  const root = tree.document.documentElement;
  if (root?.localName !== 'collection' || root.namespaceURI !== null) {
    throw new Problem('it is neither a folder nor a file with the root element "collection"');
  }
  return root.children.map((entry) => {
    const href = entry.localName === 'doc' ? entry.getAttribute('href') : null;
    if (href === null) throw new Problem('expected <doc href="…"/>', { place: tree.placeOf(entry) });
    return documents.loader.resolve(href, baseUriAt(entry, tree.baseUriOf(entry)));
  });
}

function kindOf(uri: string, query: Query, documents: Documents): CollectionMember['kind'] {
  const type = query.get('content-type') ?? (query.get('unparsed') === 'yes' ? 'text' : path.posix.extname(uri));
  if (/json$/i.test(type)) return 'json';
  if (/(xml|xslt?|xsd)$/i.test(type)) return 'xml';
  if (/^(text|\.txt$)/i.test(type)) return 'text';
  return !documents.exists(uri) || documents.startsWithMarkup(uri) ? 'xml' : 'text';
}
