// The text catalogs of OASIS TR 9401, with the keywords that Apache's resolver adds.
import { absoluteUri } from '../paths';
import type { SourceFile } from '../source-file';
import { Cursor } from '../syntax/cursor';
import { type CatalogEntry, type EntryKind, normalizeKey } from './entries';

const mappings = new Map<string, EntryKind>([
  ['PUBLIC', 'public'],
  ['SYSTEM', 'system'],
  ['DELEGATE', 'delegatePublic'],
  ['DOCTYPE', 'doctype'],
  ['ENTITY', 'entity'],
  ['URI', 'uri'],
  ['REWRITE_SYSTEM', 'rewriteSystem'],
  ['REWRITE_URI', 'rewriteURI'],
  ['SYSTEM_SUFFIX', 'systemSuffix'],
  ['URI_SUFFIX', 'uriSuffix'],
  ['DELEGATE_PUBLIC', 'delegatePublic'],
  ['DELEGATE_SYSTEM', 'delegateSystem'],
  ['DELEGATE_URI', 'delegateURI'],
]);

/** Keywords that only matter to SGML, and how many arguments each takes. */
const ignored = new Map(Object.entries({ SGMLDECL: 1, DOCUMENT: 1, DTDDECL: 2, LINKTYPE: 2, NOTATION: 2 }));

export function parseTextCatalog(source: SourceFile): CatalogEntry[] {
  const cursor: Cursor = new Cursor(source);
  const entries: CatalogEntry[] = [];
  let baseUri = source.uri;
  let prefersPublic = true;
  for (skipComments(cursor); !cursor.atEnd; skipComments(cursor)) {
    const start = cursor.at;
    const word = readToken(cursor, 'a keyword');
    const keyword = word.toUpperCase();
    const argument = (): string => readToken(cursor, `an argument of ${keyword}`);
    const add = (kind: EntryKind, key: string): void => {
      const target = absoluteUri(argument(), baseUri);
      entries.push({ kind, key: normalizeKey(kind, key), target, prefersPublic, place: cursor.place(start) });
    };
    const kind = mappings.get(keyword);
    if (kind) {
      const key = argument();
      add(kind, kind === 'entity' && key === '%' ? key + argument() : key);
    } else if (keyword === 'CATALOG') add('nextCatalog', '');
    else if (keyword === 'BASE') baseUri = absoluteUri(argument(), baseUri);
    else if (keyword === 'OVERRIDE') {
      const answer = argument().toUpperCase();
      if (answer !== 'YES' && answer !== 'NO') cursor.fail('OVERRIDE must be followed by YES or NO', start);
      prefersPublic = answer === 'YES';
    } else if (ignored.has(keyword)) Array.from({ length: ignored.get(keyword) ?? 0 }, argument);
    else cursor.fail(`Expected a catalog keyword such as PUBLIC or SYSTEM, but found "${word.slice(0, 60)}"`, start);
  }
  return entries;
}

function skipComments(cursor: Cursor): void {
  for (cursor.skipSpace(); cursor.sees('--'); cursor.skipSpace()) {
    const end = cursor.text.indexOf('--', cursor.at + 2);
    if (end < 0) cursor.fail('This comment is never closed by "--"');
    cursor.at = end + 2;
  }
}

const bareWord = /[^ \t\n"']+/y;

function readToken(cursor: Cursor, what: string): string {
  skipComments(cursor);
  if (cursor.atEnd) cursor.failExpecting(what);
  bareWord.lastIndex = cursor.at;
  const word = bareWord.exec(cursor.text)?.[0];
  if (word) {
    cursor.at += word.length;
    return word;
  }
  const start = cursor.at;
  const literal = cursor.literal(what);
  // Fail here, because after a stray quote every later string would be read inside out.
  const next = cursor.text[cursor.at] ?? ' ';
  if (!/\s/.test(next) && !cursor.sees('--')) {
    const at = literal.includes('\n') ? start : cursor.at;
    cursor.fail('A quote is stray or missing: a quoted string must be followed by white space', at);
  }
  return literal;
}
