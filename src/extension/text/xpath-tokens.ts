import type { MarkupSpan } from './markup';

export interface EditorToken extends MarkupSpan {
  kind: 'variable' | 'step' | 'literal' | 'operator';
  text: string;
}

const ncName = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\-]*`;
const name = String.raw`(?:Q\{[^}]*\}|(?:${ncName}|\*):)?(?:${ncName}|\*)`;
const token = new RegExp(
  [
    String.raw`(?<comment>\(:.*?:\))`,
    String.raw`(?<literal>'[^']*'|"[^"]*"|&quot;.*?&quot;|&apos;.*?&apos;|\d+(?:\.\d*)?|\.\d+)`,
    String.raw`(?<variable>\$${name})`,
    String.raw`(?<step>(?:@|${ncName}::)?${name}|\.\.?)`,
    String.raw`&\w+;|\/\/|!=|:=|\S`,
  ].join('|'),
  'gsu',
);

/** Tokenizes XPath as it stands in a file, where character references are not yet expanded. */
export function editorTokensOf(text: string, { start, end }: MarkupSpan): EditorToken[] {
  const tokens: EditorToken[] = [];
  for (const { 0: found, index, groups = {} } of text.slice(start, end).matchAll(token)) {
    if (groups.comment) continue;
    let kind = (['literal', 'variable', 'step'] as const).find((each) => groups[each]) ?? ('operator' as const);
    // XPath has no reserved words: `div`, `return` and `*` are operators just where they follow an operand.
    if (kind === 'step' && endsOperand(tokens.at(-1))) kind = 'operator';
    tokens.push({ kind, text: found, start: start + index, end: start + index + found.length });
  }
  return tokens;
}

export function endsOperand(last: EditorToken | undefined): boolean {
  return last !== undefined && (last.kind !== 'operator' || last.text === ')' || last.text === ']');
}

/** Variables that the expression binds itself, which have no value at a stop. */
export function rangeVariables(tokens: EditorToken[]): Set<string> {
  const binds = (index: number): boolean =>
    ['in', ':=', 'as'].includes(tokens[index + 1]?.text ?? '') ||
    tokens.slice(0, index).findLast((each) => each.kind !== 'variable' && !'(,'.includes(each.text))?.text ===
      'function';
  return new Set(tokens.filter((each, index) => each.kind === 'variable' && binds(index)).map((each) => each.text));
}
