const NAMED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };
const REFERENCE = /&(?:#x([\da-f]+)|#(\d+)|([a-z][a-z\d]*));/iy;

/** The entity or character reference at an offset, if it can stand for the character. */
export function referenceAt(text: string, offset: number, character: string): string | undefined {
  REFERENCE.lastIndex = offset;
  const [whole, hex, decimal, name] = REFERENCE.exec(text) ?? [];
  if (!whole) return undefined;
  const code = character.codePointAt(0) as number;
  // HTML has names for many other characters, none of them ASCII.
  if (name) return (NAMED[name] ? NAMED[name] === character : code > 127) ? whole : undefined;
  return (hex ? Number.parseInt(hex, 16) : Number(decimal)) === code ? whole : undefined;
}

export function unescaped(text: string): string {
  return text.replace(new RegExp(REFERENCE.source, 'gi'), (whole, hex?: string, decimal?: string, name?: string) => {
    const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
    return name ? (NAMED[name] ?? whole) : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** A pattern that finds the text as typed or as a serializer escapes it. Any white space matches any other. */
export function searchPattern(text: string): RegExp {
  const parts = (text.match(/[ \t\r\n]+|./gsu) ?? []).map((part) => {
    if (/^[ \t\r\n]/.test(part)) return '[ \\t\\r\\n]+';
    const code = part.codePointAt(0) as number;
    const hex = code.toString(16);
    const name = Object.keys(NAMED).find((each) => NAMED[each] === part);
    const references = [...(name ? [name] : []), `#${code}`, `#x${hex}`, `#x${hex.toUpperCase()}`];
    return name || code > 126 ? `(?:&(?:${references.join('|')});|\\u{${hex}})` : `\\u{${hex}}`;
  });
  return new RegExp(parts.join(''), 'gu');
}
