const WORD = '\\p{L}\\p{N}_';
const EDGE = `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`;

/** Python's classes know all of Unicode, and it has its own names for the ends of the text. */
const ESCAPES: Record<string, string> = {
  ...{ d: '\\p{Nd}', D: '\\P{Nd}', w: `[${WORD}]`, W: `[^${WORD}]`, b: EDGE, B: `(?!${EDGE})` },
  ...{ A: '(?<![^])', Z: '(?![^])' },
};

/** A pattern of Python's `re`, which lxml uses, for JavaScript. */
function compiled(pattern: string, flags: string): RegExp {
  const [, inline = '', rest = ''] = /^(?:\(\?([imsu]+)\))?(.*)$/s.exec(pattern) ?? [];
  const escaped = (char: string, isInClass: boolean): string => {
    if (isInClass && 'wb'.includes(char)) return char === 'w' ? WORD : '\\x08';
    if (isInClass && char === 'W') return '\\W';
    return ESCAPES[char] ?? (/[a-z\d]/i.test(char) ? `\\${char}` : `\\u{${char.codePointAt(0)?.toString(16)}}`);
  };
  const source = rest.replace(
    /\\(.)|\[(\^?)(\]?(?:\\.|[^\]\\])*)\]|\(\?P=(\w+)\)|\(\?P<|\{\d*,\d*\}|\{\d+\}|[$.{}\]]/gsu,
    (token, char, not, members, name) => {
      if (char !== undefined) return escaped(char, false);
      if (members !== undefined)
        return `[${not}${members.replace(/\\(.)|\]/gsu, (_: string, each = ']') => escaped(each, true))}]`;
      if (name !== undefined) return `\\k<${name}>`;
      if (token === '$') return inline.includes('m') ? '$' : '(?=\\n?$)';
      if (token === '.') return inline.includes('s') ? '[^]' : '[^\\n]';
      return token === '(?P<' ? '(?<' : token.length === 1 ? `\\${token}` : token.replace('{,', '{0,');
    },
  );
  try {
    return new RegExp(source, [...new Set(`u${flags.replace(/[^gi]/g, '')}${inline.replace('s', '')}`)].join(''));
  } catch {
    throw new RangeError(
      `"${pattern}" is no regular expression, or uses a part of Python's syntax that this debugger lacks`,
    );
  }
}

export const regexpTest = (text: string, pattern: string, flags: string): boolean =>
  compiled(pattern, flags).test(text);

/** As JSON: the match and its groups, or with the flag `g` each match, which is its groups together if it has any. */
export function regexpMatch(text: string, pattern: string, flags: string): string {
  const regexp = compiled(pattern, flags);
  const matches = regexp.global
    ? [...text.matchAll(regexp)].map(([whole, ...groups]) => (groups.length > 0 ? groups.join('') : whole))
    : [...(regexp.exec(text) ?? [])].map((group) => group ?? '');
  return JSON.stringify(matches);
}

export function regexpReplace(text: string, pattern: string, flags: string, replacement: string): string {
  const template = replacement.replace(/\$|\\(?:(\d\d?)|g<(\w+)>|([nrt\\]))/g, (token, number, name, letter) => {
    const group = number ?? name;
    if (token === '$') return '$$';
    if (letter) return JSON.parse(`"${token}"`);
    return group === '0' ? '$&' : /^\d+$/.test(group) ? `$${group.padStart(2, '0')}` : `$<${group}>`;
  });
  return text.replace(compiled(pattern, flags), template);
}
