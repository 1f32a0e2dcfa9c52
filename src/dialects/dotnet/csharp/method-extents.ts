import type { MethodExtent, MethodSignature, ScriptBlock } from '../scripts/model';
import { extentIn } from '../scripts/model';

/** Comments, directives and literals, whose brackets do not count. */
const NOT_CODE = /\/\/.*|\/\*[\s\S]*?\*\/|^[ \t]*#.*|@\$?"(?:[^"]|"")*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/gm;

/** Finds where each method stands in its script block, the one thing about it that reflection does not tell. */
export function methodExtents(blocks: ScriptBlock[]): (signature: MethodSignature) => MethodExtent | undefined {
  const extents = new Map(blocks.flatMap(methodsIn));
  const unknown = blocks[0] && extentIn(blocks[0], 0, 0);
  return ({ name, parameters }) => extents.get(`${name}#${parameters.length}`) ?? unknown;
}

export const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

/** A block's text with spaces in place of its comments and literals. */
export const codeIn = ({ text }: ScriptBlock): string => text.replace(NOT_CODE, blank);

export function methodsIn(block: ScriptBlock): [string, MethodExtent][] {
  const code = codeIn(block);
  const methods: [string, MethodExtent][] = [];
  let memberStart = 0;
  let depth = 0;
  for (const { 0: character, index } of code.matchAll(/[{};]/g)) {
    depth += character === '{' ? 1 : character === '}' ? -1 : 0;
    if (depth > 0) continue;
    const member = code.slice(memberStart, index);
    const header = /^(\s*(?:\[[^\]]*\]\s*)*)[^={(]*?([\p{L}\p{N}_]+)\s*\(([^)]*)\)/u.exec(member);
    if (header) {
      const [, lead = '', name, parameters = ''] = header;
      methods.push([`${name}#${countParameters(parameters)}`, extentIn(block, memberStart + lead.length, index)]);
    }
    memberStart = index + 1;
  }
  return methods;
}

function countParameters(list: string): number {
  return list.trim() === '' ? 0 : list.replace(/<[^>]*>|\[[^\]]*\]/g, '').split(',').length;
}
