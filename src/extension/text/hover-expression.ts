import { bracedSpans, declaredName, expressionsOf, type MarkupSpan, tagsOf, unescapeXml } from './markup';
import { type EditorToken, editorTokensOf, endsOperand, rangeVariables } from './xpath-tokens';

export interface Hovered extends MarkupSpan {
  expression: string;
}

/** The calls that a hover may evaluate. It must not run the user's functions, load documents or generate ids. */
const harmlessCalls = new Set(
  `node text comment processing-instruction element attribute document-node current current-group current-grouping-key
  regex-group root position last name local-name namespace-uri string number boolean not true false empty exists count
  sum contains contains-token starts-with ends-with normalize-space string-length concat substring substring-before
  substring-after translate`.split(/\s+/),
);
const connectors = new Set(['/', '//', '!', '?']);
const nesting: Record<string, number> = { '(': 1, '[': 1, ')': -1, ']': -1 };

/** What a hover at an offset in a stylesheet evaluates: a variable, or a path up to the step under the pointer. */
export function hoveredExpression(text: string, offset: number): Hovered | undefined {
  const holds = ({ start, end }: MarkupSpan): boolean => start <= offset && offset < end;
  let textStart = 0;
  for (const tag of tagsOf(text)) {
    if (tag.end <= offset) {
      textStart = tag.end;
      continue;
    }
    const name = declaredName(tag);
    if (name && holds(name)) return { start: name.start, end: name.end, expression: `$${name.value}` };
    const textTemplates = /\bexpand-text\s*=/.test(text)
      ? bracedSpans(text.slice(textStart, tag.start), textStart)
      : [];
    const span = [...expressionsOf(tag), ...textTemplates].find(holds);
    const tokens = span ? editorTokensOf(text, span) : [];
    const path = pathTo(tokens, tokens.findIndex(holds));
    const [start, end] = [path[0]?.start, path.at(-1)?.end];
    if (start === undefined || end === undefined) return undefined;
    return { start, end, expression: unescapeXml(text.slice(start, end)) };
  }
  return undefined;
}

function pathTo(tokens: EditorToken[], index: number): EditorToken[] {
  const hovered = tokens[index];
  if (hovered?.kind !== 'variable' && hovered?.kind !== 'step') return [];
  const first = hovered.kind === 'variable' ? index : pathStart(tokens, index);
  let last = index;
  while (hovered.kind === 'step' && nesting[tokens[last + 1]?.text ?? ''] === 1) last = partner(tokens, last + 1);
  const path = tokens.slice(first, last + 1);

  const isRelative = path.length > 1 || hovered.kind === 'step';
  if (isRelative && path[0]?.kind !== 'variable' && hasOtherFocus(tokens, first)) return [];
  const unbound = rangeVariables(tokens);
  const isSafe = (token: EditorToken, at: number): boolean =>
    !unbound.has(token.text) &&
    (path[at + 1]?.text !== '(' || token.kind === 'operator' || harmlessCalls.has(token.text));
  const isKeyword = tokens[index + 1]?.kind === 'variable';
  return !isKeyword && path.every(isSafe) ? path : [];
}

/** The index at which a step's path starts, found by walking left over earlier steps, predicates and arguments. */
function pathStart(tokens: EditorToken[], index: number): number {
  if (!connectors.has(tokens[index - 1]?.text ?? '')) return index;
  let start = index - 1;
  if (!endsOperand(tokens[start - 1])) return start;
  while (nesting[tokens[start - 1]?.text ?? ''] === -1) start = partner(tokens, start - 1);
  if (tokens[start - 1] && tokens[start - 1]?.kind !== 'operator') start--;
  return pathStart(tokens, start);
}

/** The index of the bracket that pairs with this one, or the expression's edge. */
function partner(tokens: EditorToken[], index: number): number {
  const direction = nesting[tokens[index]?.text ?? ''] ?? 1;
  let at = index;
  for (let depth = direction; depth !== 0 && tokens[at + direction]; ) {
    at += direction;
    depth += nesting[tokens[at]?.text ?? ''] ?? 0;
  }
  return at;
}

/**
 * Whether a token is inside a predicate or a later step. There `.` is not the instruction's context item, so a value
 * computed from that would mislead.
 */
function hasOtherFocus(tokens: EditorToken[], index: number): boolean {
  for (let at = index - 1; at >= 0; at--) {
    const text = tokens[at]?.text ?? '';
    if (nesting[text] === -1) at = partner(tokens, at);
    else if (text === '[') return true;
    else if (text === '(') {
      const before = tokens[at - 1]?.kind === 'step' ? at - 2 : at - 1;
      if (connectors.has(tokens[before]?.text ?? '')) return true;
    }
  }
  return false;
}
