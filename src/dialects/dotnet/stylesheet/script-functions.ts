import type { Element } from 'slimdom';
import { createXslt } from '../../../stylesheet/dom';
import type { Stylesheet } from '../../../stylesheet/model';
import type { ElementPlace } from '../../../xml';
import { FN, XS } from '../../../xpath/names';
import { type Kind, type Method, MSXSL } from '../scripts/model';
import { host, ownName } from '../xpath1/host-calls';

/**
 * Puts an `xsl:function` in the place of each method. To the debugger it is a function like any other, with a frame,
 * an entry to stop at and parameters to show. A method is known to the run by its index in `methods`.
 */
export function replaceScripts(stylesheet: Stylesheet, methods: Method[]): void {
  const { declarations, places } = stylesheet;
  const functionsOf = new Map<Element, Element[]>();
  for (const { element: script } of declarations) {
    if (script.namespaceURI !== MSXSL || script.localName !== 'script' || functionsOf.has(script)) continue;
    const own = methods.filter(({ block }) => isSamePlace(block.place, places.get(script)));
    const functions = own
      .sort((a, b) => a.start - b.start)
      .map((method) => {
        const element = declareFunction(script, method, methods.indexOf(method));
        places.set(element, placeOf(method));
        return element;
      });
    functionsOf.set(script, functions);
    script.replaceWith(...functions);
  }
  stylesheet.declarations = declarations.flatMap((declaration) => {
    const functions = functionsOf.get(declaration.element);
    return functions ? functions.map((element) => ({ ...declaration, element })) : [declaration];
  });
}

const isSamePlace = (a: ElementPlace, b: ElementPlace | undefined): boolean =>
  a.file === b?.file && a.line === b.line && a.column === b.column;

/** A method's place. All of it counts as the start tag, so that a breakpoint anywhere in it belongs to its entry. */
function placeOf({ block, start, end }: Method): ElementPlace {
  const { line: endLine, column: endColumn } = block.placeAt(end);
  return { ...block.placeAt(start), endLine, endColumn, closeLine: endLine };
}

function declareFunction(script: Element, method: Method, index: number): Element {
  const root = script.parentElement as Element;
  const prefix = script.getAttribute('implements-prefix')?.trim();
  const as = ATOMIC_TYPES[method.result] && `Q{${XS}}${ATOMIC_TYPES[method.result]}`;
  const element = createXslt(root, 'function', { name: `${prefix}:${asXmlName(method.name)}`, as, version: '3.0' });
  for (const attribute of script.attributes) {
    if (attribute.prefix === 'xmlns') element.setAttributeNodeNS(attribute.cloneNode());
  }
  const args = method.parameters.map(({ name, kind }) => {
    element.append(createXslt(root, 'param', { name: asXmlName(name) }));
    return mayBeNodes(kind) ? `array{$${asXmlName(name)} ! ${ITEM_FOR_HOST}}` : `$${asXmlName(name)}`;
  });
  const call = host('script', String(index), ...args);
  element.append(createXslt(root, 'sequence', { select: mayBeNodes(method.result) ? nodesFromHost(call) : call }));
  return element;
}

const ATOMIC_TYPES: Partial<Record<Kind, string>> = { string: 'string', number: 'double', boolean: 'boolean' };

const asXmlName = (identifier: string): string => identifier.replace(/[^\p{L}\p{N}_]/gu, '_');
const mayBeNodes = (kind: Kind): boolean => kind === 'node' || kind === 'node-set' || kind === 'any';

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
  const [result, size, index, node, part] = ['result', 'size', 'index', 'node', 'part'].map(
    (name) => `$${ownName(name)}`,
  );
  const atomic = `${result}?* ! (if (. instance of Q{${XS}}untypedAtomic) then string() else .)`;
  return `let ${result} := array{${call}}, ${size} := Q{${FN}/array}size(${result})
    return if (${size} lt 2) then ${atomic} else (
    for ${index} in 1 to ${size} idiv 2
    return let ${node} := ${result}(2 * ${index} - 1), ${part} := ${result}(2 * ${index})
    return if (${part} eq '') then ${node} else ${node}/(@* | namespace::*)[${PART} eq ${part}])/.`;
}
