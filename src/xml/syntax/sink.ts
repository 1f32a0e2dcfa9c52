import type { Cursor } from './cursor';
import type { StartTag } from './start-tag';

/** Receives a document in order. Positions are in the cursor's text, and the cursor is just past the construct. */
export interface Sink {
  doctype?(start: number, cursor: Cursor): void;
  startElement(tag: StartTag, cursor: Cursor): void;
  /** `start` is where the end tag begins, or the "/" of an empty element's tag. */
  endElement(tag: StartTag, start: number, cursor: Cursor): void;
  /** Character data, in any number of pieces, with references and CDATA sections resolved. */
  text?(value: string, cursor: Cursor): void;
  comment?(value: string, cursor: Cursor): void;
  processingInstruction?(target: string, data: string, cursor: Cursor): void;
  /** A reference in content to a declared entity. Its content follows. */
  entityReference?(start: number, cursor: Cursor): void;
  /** With `endExternalEntity`: brackets the content of an external entity. */
  startExternalEntity?(uri: string): void;
  endExternalEntity?(): void;
}
