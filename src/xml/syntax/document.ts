import type { Externals } from '../externals';
import type { SourceFile } from '../source-file';
import { ContentScanner } from './content';
import { Cursor } from './cursor';
import { readDoctype } from './dtd/doctype';
import { Dtd } from './dtd/dtd';
import { readComment, readProcessingInstruction, skipXmlDeclaration } from './markup';
import type { Sink } from './sink';

export interface ScannedDocument {
  dtd: Dtd;
  /** Every file that was read, the document's own first. */
  files: string[];
}

/** Checks that a document is well-formed while it passes it to `sink`. */
export function scanDocument(source: SourceFile, externals: Externals, sink: Sink): ScannedDocument {
  const cursor = new Cursor(source);
  const files = new Set([source.file]);
  skipXmlDeclaration(cursor, 'document');
  scanMiscellany(cursor, sink);
  let dtd = new Dtd([]);
  if (cursor.sees('<!DOCTYPE')) {
    const start = cursor.at;
    dtd = readDoctype(cursor, externals);
    for (const file of dtd.files) files.add(file);
    sink.doctype?.(start, cursor);
    scanMiscellany(cursor, sink);
  }
  if (cursor.atEnd) cursor.fail(source.text.trim() ? 'The document has no root element' : 'The file is empty');
  if (cursor.sees('<!'))
    cursor.fail('Expected the root element; "<!" may only start one "<!DOCTYPE" or a comment here');
  if (!cursor.sees('<')) cursor.failExpecting('"<" to start the root element');
  new ContentScanner(cursor, dtd, externals, sink, files).scanRoot();
  scanMiscellany(cursor, sink);
  if (!cursor.atEnd) {
    const isElement = /^<[^!/]/.test(cursor.text.slice(cursor.at, cursor.at + 2));
    cursor.fail(isElement ? 'A document can have only one root element' : 'Only comments may follow the root element');
  }
  return { dtd, files: [...files] };
}

function scanMiscellany(cursor: Cursor, sink: Sink): void {
  for (cursor.skipSpace(); ; cursor.skipSpace()) {
    if (cursor.sees('<!--')) {
      const value = readComment(cursor);
      sink.comment?.(value, cursor);
    } else if (cursor.sees('<?')) {
      const [target, data] = readProcessingInstruction(cursor);
      sink.processingInstruction?.(target, data, cursor);
    } else return;
  }
}
