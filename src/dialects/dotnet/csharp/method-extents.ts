import type { Block, Extent, ScriptClass, Signature } from '../scripts/model';

/** Comments, directives and literals, whose brackets do not count. */
const NOT_CODE = /\/\/.*|\/\*[\s\S]*?\*\/|^[ \t]*#.*|@\$?"(?:[^"]|"")*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/gm;

/** Finds where each method stands in its script block, the one thing about it that reflection does not tell. */
export function methodExtents(owner: ScriptClass): (signature: Signature) => Extent {
  const extents = new Map(owner.blocks.flatMap(methodsIn));
  const unknown = { block: owner.blocks[0] as Block, start: 0, end: 0 };
  return ({ name, parameters }) => extents.get(`${name}#${parameters.length}`) ?? unknown;
}

function methodsIn(block: Block): [string, Extent][] {
  const code = block.text.replace(NOT_CODE, (text) => ' '.repeat(text.length));
  const methods: [string, Extent][] = [];
  let memberStart = 0;
  let depth = 0;
  for (const { 0: character, index } of code.matchAll(/[{};]/g)) {
    depth += character === '{' ? 1 : character === '}' ? -1 : 0;
    if (depth > 0) continue;
    const member = code.slice(memberStart, index);
    const header = /^(\s*(?:\[[^\]]*\]\s*)*)[^={(]*?([\p{L}\p{N}_]+)\s*\(([^)]*)\)/u.exec(member);
    if (header) {
      const [, lead = '', name, parameters = ''] = header;
      methods.push([`${name}#${countParameters(parameters)}`, { block, start: memberStart + lead.length, end: index }]);
    }
    memberStart = index + 1;
  }
  return methods;
}

function countParameters(list: string): number {
  return list.trim() === '' ? 0 : list.replace(/<[^>]*>|\[[^\]]*\]/g, '').split(',').length;
}
