import type { Description, Member } from '../../engine/runtime/requests';
import { stringLiteral } from '../../xpath/ast';
import { FN, shortName } from '../../xpath/names';
import type { StaticContext } from '../../xpath/static-context';
import { innerSummary } from './format';

export interface MemberName {
  name: string;
  /** An expression for the member, given one for its parent. */
  select(parent: string): string;
}

/** Names for the members of a value, from `start` on. Unless `isWhole`, the others are not known. */
export function memberNames(
  parent: Description,
  members: Member[],
  start: number,
  isWhole: boolean,
  context: StaticContext,
): MemberName[] {
  return members.map(([value, key], offset) => {
    const position = start + offset + 1;
    if (parent.kind === 'sequence') return { name: `[${position}]`, select: (of) => `${of}[${position}]` };
    if (parent.kind === 'array') return { name: `[${position}]`, select: (of) => `${of}(${position})` };
    if (key) return mapEntryName(key, position);
    if (value.kind === 'attribute') {
      const name = shortName(`Q{${value.uri}}${localPart(value)}`, context.namespaces);
      return { name: `@${value.name}`, select: (of) => `${of}/@${name}` };
    }
    const label = value.kind === 'element' ? (value.name as string) : `${value.kind}()`;
    if (!isWhole) {
      const children = parent.blanks ? 'node()[not(self::text())]' : 'node()';
      return { name: `[${position}] ${label}`, select: (of) => `(${of} ! (@*, ${children}))[${position}]` };
    }
    const alike = members.filter(([other]) => isAlike(other, value)).map(([other]) => other);
    const index = alike.length > 1 ? `[${alike.indexOf(value) + 1}]` : '';
    return {
      name: label + index,
      select: (of) => `${of}/${value.kind === 'element' ? elementTest(value, context) : label}${index}`,
    };
  });
}

function mapEntryName(key: Description, position: number): MemberName {
  const name = innerSummary(key);
  const isWholeString = key.kind === 'xs:string' && name === `"${key.text}"`;
  const literal = key.kind === 'xs:integer' ? name : isWholeString ? stringLiteral(key.text as string) : undefined;
  return { name, select: (of) => `${of}(${literal ?? `Q{${FN}/map}keys(${of})[${position}]`})` };
}

function localPart({ name = '' }: Description): string {
  return name.slice(name.indexOf(':') + 1);
}

function isAlike(a: Description, b: Description): boolean {
  return a.kind === b.kind && (a.kind !== 'element' || (a.uri === b.uri && localPart(a) === localPart(b)));
}

function elementTest(element: Description, { namespaces, defaultElementNamespace }: StaticContext): string {
  if (element.uri === defaultElementNamespace) return localPart(element);
  const name = `Q{${element.uri}}${localPart(element)}`;
  return element.uri === '' ? name : shortName(name, namespaces);
}
