import fs from 'node:fs';
import { checkUnsealed } from './seal';
import { requestResource } from './worker-link';

const NODE_MODULE = /\/node_modules\/.*\.[cm]?js$/;

export function readXml(uri: string): { text: string; uri: string } {
  return requestResource({ kind: 'readXml', uri });
}

/**
 * Encodes text as UTF-8 with a byte order mark. Without the mark, SaxonJS believes an `encoding="iso-8859-1"` anywhere
 * in a file, even on `xsl:output`.
 */
export function asFileContent(text: string): Buffer {
  return Buffer.from(text.startsWith('\uFEFF') ? text : `\uFEFF${text}`);
}

/** What the engine finds at a URI that it reads by itself: a document that needs no DTD, or plain text. */
export function readFile(uri: string): string {
  return requestResource({ kind: 'call', name: 'file', argument: uri });
}

/**
 * SaxonJS has no resolver to call back, and its document pool is fixed at the start. So this thread's own `fs` answers
 * for it: whatever is read by URL is a document, except for Node's own modules.
 */
export function serveDocuments(read: (uri: string) => string): void {
  const readFileSync = fs.readFileSync;
  fs.readFileSync = ((file: fs.PathOrFileDescriptor, options?: BufferEncoding) => {
    const isUri = file instanceof URL || (typeof file === 'string' && /^[a-z][a-z\d+.-]+:/i.test(file));
    if (isUri && !NODE_MODULE.test(String(file))) return asFileContent(read(String(file)));
    checkUnsealed(String(file));
    return readFileSync(file, options);
  }) as typeof fs.readFileSync;
}
