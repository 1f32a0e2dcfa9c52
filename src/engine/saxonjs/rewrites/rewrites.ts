import { docbookChunks } from '../../../dialects/extensions/docbook-chunks';
import { exslt } from '../../../dialects/extensions/exslt';
import { javaMethods } from '../../../dialects/extensions/java-methods';
import type { EngineName } from '../../../launch/config';
import type { Rewrite } from '../../../stylesheet/rewrite';
import type { Documents } from '../../../xml/documents';
import { collections } from './collections';
import { dtdFunctions } from './dtd-functions';
import { Redirects } from './redirects';
import { standInEncodings } from './stand-in-encodings';
import { textReaders } from './text-readers';
import { xmlReaders } from './xml-readers';

export interface RewriteHost {
  engine: EngineName;
  documents: Documents;
}

/** The rewrites of one launch, in the order in which they apply. */
export function rewritesFor({ engine, documents }: RewriteHost): Rewrite[] {
  const extensions = [exslt(), docbookChunks(), javaMethods()];
  // Saxon on Java has resolvers, and reads DTDs and writes encodings itself.
  if (engine === 'saxon-java') return extensions;
  const redirects = new Redirects(documents);
  const reading = [
    xmlReaders(redirects),
    textReaders(redirects),
    collections(documents, redirects),
    dtdFunctions(documents),
  ];
  return [...extensions, ...reading, standInEncodings()];
}
