export type ResultKind = 'html' | 'xml' | 'json' | 'txt';

/** Guesses a result's kind from its start. The kind decides the syntax colouring, and whether there is a preview. */
export function kindOfResult(text: string): ResultKind {
  const start = text.slice(0, 4096).replace(/^(?:\s|<\?[^>]*>|<!--.*?-->)+/s, '');
  if (/^<(?:!doctype\s+)?html[\s>]/i.test(start)) return 'html';
  if (start.startsWith('<')) return 'xml';
  return /^(?:\{\s*["}]|\[\s*[-\d"{[\]])/.test(start) ? 'json' : 'txt';
}

/**
 * The offset of a zero-based line and character. VS Code's own `offsetAt` is wrong for text with mixed line ends, which
 * it has evened out.
 */
export function offsetIn(text: string, line: number, character: number): number {
  const lineEnds = [...text.matchAll(/\r\n|\r|\n/g)];
  const previous = lineEnds[line - 1];
  return (previous ? previous.index + previous[0].length : 0) + character;
}

/** The reverse of `offsetIn`. */
export function positionIn(text: string, offset: number): [line: number, character: number] {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return [lines.length - 1, (lines.at(-1) as string).length];
}

/** Decodes a result file in the encoding that its byte order mark, XML declaration or `meta` element gives. */
export function decodeResult(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 1024)).toString('latin1');
  const marked = { '\xff\xfe': 'utf-16le', '\xfe\xff': 'utf-16be' }[start.slice(0, 2)];
  const declared = /(?:^<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)/i.exec(start)?.[1];
  try {
    return new TextDecoder(marked ?? declared).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}
