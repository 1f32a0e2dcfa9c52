import { onCalls } from '../../../stylesheet/calls';
import { baseUriAt, xsltName } from '../../../stylesheet/dom';
import type { Rewrite } from '../../../stylesheet/rewrite';
import type { Documents } from '../../../xml/documents';
import { stringLiteral } from '../../../xpath/ast';
import { FN, XML, XS } from '../../../xpath/names';
import { collections } from './collections';
import { dtdFunctions } from './dtd-functions';
import { instructionBases } from './instruction-bases';
import { keyBodies } from './key-bodies';
import { memberTypes } from './member-types';
import { provenTypes } from './proven-types';
import { Redirects } from './redirects';
import { standInEncodings } from './stand-in-encodings';
import { textReaders } from './text-readers';
import { tryLines } from './try-lines';
import { xmlReaders } from './xml-readers';

/**
 * The rewrites for SaxonJS, in the order in which they apply. The first make it read and write as Saxon on Java does.
 */
export function saxonJsRewrites(documents: Documents): Rewrite[] {
  const redirects = new Redirects(documents);
  return [
    xmlReaders(redirects),
    textReaders(redirects),
    collections(documents, redirects),
    dtdFunctions(documents),
    standInEncodings(),
    mainBaseUri,
    // These keep probes from changing what the engine makes of the user's code.
    provenTypes,
    memberTypes,
    instructionBases,
    keyBodies,
    tryLines,
  ];
}

/** The compiler is handed the main module under another name, so the module must state its own base URI. */
const mainBaseUri: Rewrite = {
  stylesheet({ modules: [{ root, uri }] }) {
    if (xsltName(root)) root.setAttributeNS(XML, 'xml:base', baseUriAt(root, uri));
  },
  // Inside xsl:evaluate, SaxonJS has no static base URI to give.
  expression: (context) =>
    onCalls(context, ({ name, args }) =>
      name === `Q{${FN}}static-base-uri` && args.length === 0
        ? `Q{${XS}}anyURI(${stringLiteral(context.baseUri)})`
        : undefined,
    ),
};
