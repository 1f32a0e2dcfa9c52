const nameStart =
  ':A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const nameRest = `\\u0300-\\u036F${nameStart}\\-.0-9\\xB7\\u203F\\u2040`;
const name = new RegExp(`[${nameStart}][${nameRest}]*`, 'uy');
const nameToken = new RegExp(`[${nameRest}]+`, 'uy');

/** For each ASCII character: 2 if it can start a name, 1 if it can only continue one, else 0. */
const asciiRoles = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return Number(matchEnd(name, character, 0) > 0) + Number(matchEnd(nameToken, character, 0) > 0);
});

function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** Where the name at `start` ends; `start` if there is none. */
export function nameEnd(text: string, start: number): number {
  let at = start;
  for (let needed = 2; at < text.length; needed = 1, at++) {
    const code = text.charCodeAt(at);
    if (code >= 128) return matchEnd(name, text, start);
    if ((asciiRoles[code] as number) < needed) break;
  }
  return at;
}

export function nameTokenEnd(text: string, start: number): number {
  return matchEnd(nameToken, text, start);
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function isXmlCharacter(code: number, xml11: boolean): boolean {
  if (code < 0x20) return xml11 ? code > 0 : isSpace(code);
  return code <= 0xd7ff || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

export function codePointName(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}
