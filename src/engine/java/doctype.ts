import type { ReadDocument } from '../engine';
import { type SplitDocument, splitEntities } from './entities';
import { javaUri } from './uris';

const quoted = (text: string): string => `"${text.replaceAll('"', '%22')}"`;

/**
 * Adds a DOCTYPE with what Saxon needs from the DTD that the text no longer has: IDs, entities, and the elements whose
 * white space it ignores. The DOCTYPE takes no line of its own, so line numbers stay the same.
 */
export function withDoctype(document: ReadDocument): Omit<SplitDocument, 'declarations'> {
  const { text, entities, declarations: ofEntities } = splitEntities(document);
  const { idAttributes = [], idrefAttributes = [], elementOnlyNames = [], unparsedEntities = [] } = document;
  const declarations = [
    ...ofEntities,
    ...elementOnlyNames.map((name) => `<!ELEMENT ${name} (any)*>`),
    ...idAttributes.map(({ element, attribute }) => `<!ATTLIST ${element} ${attribute} ID #IMPLIED>`),
    ...idrefAttributes.map(({ element, attribute }) => `<!ATTLIST ${element} ${attribute} IDREFS #IMPLIED>`),
    ...unparsedEntities.map(({ name, publicId, systemId }) => {
      return `<!ENTITY ${name} ${publicId ? `PUBLIC ${quoted(publicId)}` : 'SYSTEM'} ${quoted(javaUri(systemId))} NDATA any>`;
    }),
  ];
  if (declarations.length === 0) return { text, entities };
  const doctype = `<!DOCTYPE any [${declarations.join('')}]>`;
  return { text: text.replace(/^(<\?xml\s[^>]*>)?/, (start) => start + doctype), entities };
}
