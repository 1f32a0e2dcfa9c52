import type { Place } from '../../../problem';
import type { ScriptBlock, ScriptClass } from '../scripts/model';
import { blank, codeIn, methodsIn } from './method-extents';

// .NET takes a script block for the inside of a class. Some debuggers also take a whole C# file, and so do we.

const USING_LINES = /^(?:\s*using\s+[\p{L}\p{N}_.=\s]+;)+/u;
const CLASS_START =
  /^\s*(?:namespace\s+[\w.]+\s*\{\s*)?(?:(?:public|internal|static|sealed|partial)\s+)*class\s+([\p{L}\p{N}_]+)[^{]*\{/u;

export interface CSharpClass extends ScriptClass {
  /** Set if the blocks declare the class themselves, to its name. */
  declaredName?: string;
  /** The blocks as they would read inside a class. */
  members: ScriptBlock[];
}

/** Moves `using` lines out of the blocks, and finds a class that they declare. Warns of each, as .NET refuses them. */
export function asCSharpClass(owner: ScriptClass, warn: (message: string, place: Place) => void): CSharpClass {
  const usings = [...owner.usings];
  const blocks = owner.blocks.map((block) => {
    const [lines] = USING_LINES.exec(codeIn(block)) ?? [];
    if (!lines) return block;
    for (const { 1: namespace = '', index } of lines.matchAll(/using\s+([^;]+);/g)) {
      usings.push({ namespace: namespace.trim(), place: block.placeAt(index) });
    }
    const advice = 'Write <msxsl:using namespace="…"/> instead';
    warn(`.NET does not accept "using" lines in a script block. ${advice}`, block.placeAt(lines.search(/\S/)));
    return withoutStart(block, lines.length);
  });
  const starts = blocks.map((block) => CLASS_START.exec(codeIn(block)));
  const first = starts.findIndex(Boolean);
  const [start = '', declaredName] = starts[first] ?? [];
  if (!declaredName || blocks.some((block) => methodsIn(block).length > 0)) {
    return { ...owner, usings, blocks, members: blocks };
  }
  const advice = 'Put the methods directly in the script block';
  const place = (blocks[first] as ScriptBlock).placeAt(start.search(/\S/));
  warn(`.NET would not find the methods inside the class ${declaredName}. ${advice}`, place);
  return {
    ...owner,
    usings,
    blocks,
    declaredName,
    members: [withoutStart(blocks[first] as ScriptBlock, start.length)],
  };
}

function withoutStart(block: ScriptBlock, length: number): ScriptBlock {
  return { ...block, text: blank(block.text.slice(0, length)) + block.text.slice(length) };
}
