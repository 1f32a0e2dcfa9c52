import { type Token, tokenizer } from 'acorn';

/** A JScript.NET block turned into plain JavaScript. Every character keeps its offset. */
export interface PlainScript {
  text: string;
  /** The declared types, each under the end offset of the token before its colon. */
  types: Map<number, string>;
}

/** Blanks out the types of `function f(a : String) : int` and `var n : int`. */
export function withoutAnnotations(source: string): PlainScript {
  const tokens: Token[] = [...tokenizer(source, { ecmaVersion: 'latest' })];
  const textOf = (index: number): string => source.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0);
  const plain: PlainScript = { text: source, types: new Map() };
  let header: 'none' | 'open' | 'closed' = 'none';
  tokens.forEach((token, index) => {
    const text = textOf(index);
    if (text === ':' && (header !== 'none' || textOf(index - 2) === 'var')) {
      const [annotation = ':', type = ''] = /^:\s*([\w.]*(?:\[\])?)/.exec(source.slice(token.start)) ?? [];
      plain.types.set(tokens[index - 1]?.end ?? 0, type);
      const blanks = annotation.replace(/\S/g, ' ');
      plain.text = plain.text.slice(0, token.start) + blanks + plain.text.slice(token.start + blanks.length);
    }
    if (text === 'function' && ['(', 'name'].includes(tokens[index + 1]?.type.label ?? '')) header = 'open';
    else header = header === 'open' && text === ')' ? 'closed' : header === 'open' ? 'open' : 'none';
  });
  return plain;
}
