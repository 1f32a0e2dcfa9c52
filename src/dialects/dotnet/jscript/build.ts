import { type FunctionDeclaration, parse } from 'acorn';
import { packagePath } from '../../../package-path';
import { messageOf, Problem } from '../../../problem';
import { GeneratedSource } from '../scripts/generated-source';
import type { BuiltScripts, Method, ScriptBlock, ScriptClass, ScriptType } from '../scripts/model';
import { extentIn } from '../scripts/model';
import { withoutAnnotations } from './annotations';

const KINDS: [RegExp, ScriptType][] = [
  [/^(System\.)?(String|string)$/, 'string'],
  [/^(System\.)?(Boolean|boolean)$/, 'boolean'],
  [/^(System\.)?(Number|s?byte|u?(short|int|long)|U?Int\d\d|float|Single|double|decimal)$/i, 'number'],
  [/XPathNavigator$/, 'node'],
  [/XPathNodeIterator$/, 'node-set'],
];

const kindOf = (type = ''): ScriptType => KINDS.find(([names]) => names.test(type))?.[1] ?? 'any';

/** Checks the JScript classes and lists their functions. They run in a Node process of their own. */
export function buildJScript(classes: ScriptClass[]): BuiltScripts {
  const built: BuiltScripts = {
    status: `JScript scripts: run by Node ${process.versions.node}`,
    command: { file: process.execPath, args: [packagePath('dist', 'dialects', 'dotnet', 'jscript', 'host.js')] },
    sources: new Map(),
    methods: [],
  };
  for (const owner of classes) {
    const blocks = owner.blocks.map((block) => readFunctions(block, owner));
    built.sources.set(owner.name, new GeneratedSource(blocks.map(({ plain }) => plain)));
    // Of two functions with one name, the later replaces the earlier.
    built.methods.push(...new Map(blocks.flatMap(({ methods }) => methods).map((each) => [each.name, each])).values());
  }
  built.command.greeting = [JSON.stringify([...built.sources].map(([name, { text }]) => [name, text]))];
  return built;
}

function readFunctions(block: ScriptBlock, owner: ScriptClass): { plain: ScriptBlock; methods: Method[] } {
  try {
    const { text, types } = withoutAnnotations(block.text);
    const { body } = parse(text, { ecmaVersion: 'latest' });
    const functions = body.filter((node): node is FunctionDeclaration => node.type === 'FunctionDeclaration');
    const methods = functions.map(({ id, params, start, end }) => ({
      ...{ owner, className: owner.name, name: id.name, extent: extentIn(block, start, end - 1) },
      result: 'any' as const,
      parameters: params.map((param, index) => ({
        name: param.type === 'Identifier' ? param.name : `argument${index + 1}`,
        kind: kindOf(types.get(param.end)),
      })),
    }));
    return { plain: { ...block, text }, methods };
  } catch (error) {
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const message = `Syntax error in JScript: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`;
    throw new Problem(message, { place: block.placeAt(error.pos as number) });
  }
}
