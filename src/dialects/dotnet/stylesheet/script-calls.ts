import { HOST } from '../../../engine/runtime/vocabulary';
import { FN, XS } from '../../../xpath/names';
import { ours } from '../../xpath1/generated-code';
import type { Operand } from '../../xpath1/operand';
import type { FunctionDefinition, XPathType } from '../../xpath1/scope';
import { SCRIPT_GLOBAL } from '../runtime/setup';
import type { Method, ScriptType } from '../scripts/model';

export const asXmlName = (identifier: string): string => identifier.replace(/[^\p{L}\p{N}_]/gu, '_');

const CONVERSIONS: Partial<Record<ScriptType, (argument: Operand) => string>> = {
  string: (argument) => argument.asString(),
  number: (argument) => `number(${argument.asNumber()})`,
  boolean: (argument) => argument.asBoolean(),
  node: (argument) => argument.asNodeSet('document'),
  'node-set': (argument) => argument.asNodeSet('document'),
};

const typeOfKind = (kind: ScriptType): XPathType => (kind === 'node' || kind === 'void' ? 'node-set' : kind);

/**
 * A method as a function of XPath. One from a script block is called through its `xsl:function`, by the name that the
 * call has. One from an assembly has no source to stand at, and so is called on the spot.
 */
export function definitionOfMethod(method: Method, index: number, written: string): FunctionDefinition {
  const { parameters, result, extent } = method;
  return {
    result: typeOfKind(result),
    parameters: parameters.map(({ kind }) => typeOfKind(kind)),
    arity: [parameters.length, parameters.length],
    hasEffects: true,
    write(_, ...args) {
      const texts = args.map((arg, at) => CONVERSIONS[parameters[at]?.kind ?? 'any']?.(arg) ?? arg.text);
      if (extent) return `${written}(${texts.join(', ')})`;
      return result === 'boolean'
        ? `boolean(${hostCall(method, index, texts)})`
        : `(${hostCall(method, index, texts)})`;
    },
  };
}

/** An expression that has the host call the method with this index. */
export function hostCall({ parameters, result }: Method, index: number, args: string[]): string {
  const encoded = args.map((arg, at) =>
    mayBeNodes(parameters[at]?.kind) ? `array{(${arg}) ! ${ITEM_FOR_HOST}}` : arg,
  );
  const call = `Q{${HOST}}${SCRIPT_GLOBAL}(${[index, ...encoded].join(', ')})`;
  return mayBeNodes(result) ? nodesFromHost(call) : call;
}

const mayBeNodes = (kind: ScriptType | undefined): boolean => kind === 'node' || kind === 'node-set' || kind === 'any';

/** An attribute or namespace node is sent as its element plus this suffix, which names it; see `process/wire.ts`. */
const PART = `(if (. instance of attribute()) then ':' || local-name() || ':' || encode-for-uri(namespace-uri()) else ':' || local-name())`;

const ITEM_FOR_HOST = `(if (not(. instance of node())) then [.]
  else if (. instance of attribute() or . instance of namespace-node()) then [.., ${PART}, string(base-uri(root()))]
  else [., '', string(base-uri(root()))])`;

/**
 * Decodes a script call's result. Nodes come back as pairs of a node and a `PART` suffix, which are put in an array so
 * that each can be reached in constant time.
 */
function nodesFromHost(call: string): string {
  const [result, size, index, node, part] = ['result', 'size', 'index', 'node', 'part'].map((name) => `$${ours(name)}`);
  const atomic = `${result}?* ! (if (. instance of Q{${XS}}untypedAtomic) then string() else .)`;
  return `let ${result} := array{${call}}, ${size} := Q{${FN}/array}size(${result})
    return if (${size} lt 2) then ${atomic} else (
    for ${index} in 1 to ${size} idiv 2
    return let ${node} := ${result}(2 * ${index} - 1), ${part} := ${result}(2 * ${index})
    return if (${part} eq '') then ${node} else ${node}/(@* | namespace::*)[${PART} eq ${part}])/.`;
}
