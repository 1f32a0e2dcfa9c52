import { withRawText } from '../../engine/encode-result';
import type { Place } from '../../problem';
import type { End } from './nesting';
import { textOfTokens, type WriteToken } from './tokens';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escaped = (text: string, special: RegExp): string => text.replace(special, (each) => ESCAPES[each] as string);

/** Gives the names that the taps of the role `name` have noted, each once, by the place of their instruction. */
export function computedNames(tokens: (WriteToken | End)[]): (place: Place) => string | undefined {
  const names = new Map<Place, string[]>();
  for (const token of tokens.toReversed()) {
    if (token.kind !== 'name') continue;
    const { place } = token.maker.write.tap;
    if (!names.has(place)) names.set(place, []);
    names.get(place)?.push(textOfTokens(token.pieces).trim());
  }
  return (place) => names.get(place)?.pop();
}

/**
 * Serializes what a failing run has written, of which the engine gives nothing. It is plain XML or text, without
 * namespace declarations or anything else that a serializer adds.
 */
export function sketch(tokens: (WriteToken | End)[], isText: boolean): string {
  const computed = computedNames(tokens);
  const names = new Map<WriteToken, string>();
  const attributes = new Map<string, string>();
  let text = '';
  let isInTag = false;
  const endTag = (ending = '>'): void => {
    if (isInTag)
      text += [...attributes].map(([name, value]) => ` ${name}="${escaped(value, /[&<"]/g)}"`).join('') + ending;
    attributes.clear();
    isInTag = false;
  };
  for (const token of tokens.filter(({ kind }) => (isText ? kind === 'text' : kind !== 'name'))) {
    if (token.kind === 'end') {
      if (isInTag) endTag('/>');
      else text += `</${names.get(token.of)}>`;
      continue;
    }
    const value = textOfTokens(token.pieces);
    const name = token.name ?? computed(token.maker.write.tap.place) ?? '…';
    if (token.kind === 'attribute') attributes.set(name, value);
    if (token.kind === 'attribute' || (token.kind === 'text' && value === '')) continue;
    endTag();
    if (token.kind === 'text') text += isText ? value : escaped(value, /[&<>]/g);
    else if (token.kind === 'remark') text += name === '' ? `<!--${value}-->` : `<?${name} ${value}?>`;
    else {
      names.set(token, name);
      text += `<${name}`;
      isInTag = true;
    }
  }
  endTag();
  return withRawText(text);
}
