import { type Expression, stringLiteral } from './ast';
import { parseXPathAt } from './parser';
import { Scanner } from './scanner';

/** Fixed text as written, or an expression. */
type Part = string | Expression;

/**
 * Splits a value template into its parts, or returns undefined if it is ill-formed. Braces that hold only white space
 * and comments yield no part.
 */
function partsOf(source: string): Part[] | undefined {
  const parts: Part[] = [];
  const fixedText = /(?:[^{]+|\{\{)*/y;
  for (let at = 0; ; at++) {
    fixedText.lastIndex = at;
    const fixed = fixedText.exec(source)?.[0] ?? '';
    parts.push(fixed);
    at += fixed.length;
    if (at === source.length) return parts;
    at = new Scanner(source, at + 1).position;
    if (source[at] === '}') continue;
    const parsed = parseXPathAt(source, at);
    if (!parsed || source[parsed.next] !== '}') return undefined;
    parts.push(parsed.expression);
    at = parsed.next;
  }
}

/** The expressions between the braces of an attribute or text value template, or undefined if it is ill-formed. */
export function parseValueTemplate(source: string): Expression[] | undefined {
  return partsOf(source)?.filter((part) => typeof part !== 'string');
}

/** Doubles the braces in `text`, so that a value template yields it literally. */
export function escapeValueTemplate(text: string): string {
  return text.replaceAll('{', '{{').replaceAll('}', '}}');
}

/** An expression that gives the same string as a value template, or undefined if the template is ill-formed. */
export function valueTemplateAsExpression(source: string, isXPath1 = false): string | undefined {
  const asExpression = (part: Part): string =>
    typeof part === 'string'
      ? stringLiteral(part.replaceAll('{{', '{').replaceAll('}}', '}'))
      : `string-join(data((${source.slice(part.start, part.end)}))${isXPath1 ? '[1]' : ''} ! string(), ' ')`;
  const parts = partsOf(source);
  // Engines differ on whether a lone closing brace is an error, so such a template is left to the engine.
  const hasLoneBrace = parts?.some((part) => typeof part === 'string' && part.replaceAll('}}', '').includes('}'));
  return hasLoneBrace ? undefined : parts?.map(asExpression).join(' || ');
}
