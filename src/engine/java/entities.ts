import type { ReadDocument } from '../engine';
import { javaUri } from './uris';

/** A document with references in place of its external entities, which host/Entities.java serves by public id. */
export interface SplitDocument {
  text: string;
  declarations: string[];
  /** A URI and a text for each entity. */
  entities: string[];
}

/** Takes the text of each external entity out of the document, so that its nodes get the entity's base URI. */
export function splitEntities({ text, externalEntities: spans = [] }: ReadDocument): SplitDocument {
  const entities: string[] = [];
  let next = 0;
  const withReferences = (start: number, end: number): string => {
    let own = '';
    let at = start;
    for (let span = spans[next]; span && span.start < end; span = spans[next]) {
      const number = next++;
      own += `${text.slice(at, span.start)}&e${number};`;
      entities[2 * number] = javaUri(span.uri);
      entities[2 * number + 1] = withReferences(span.start, span.end);
      at = span.end;
    }
    return own + text.slice(at, end);
  };
  const declarations = spans.map((_, number) => `<!ENTITY e${number} PUBLIC "${number}" "e${number}">`);
  return { text: withReferences(0, text.length), declarations, entities };
}
