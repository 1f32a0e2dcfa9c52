import type { Element } from 'slimdom';
import { createXslt } from '../../../stylesheet/dom';
import { replaceDeclarations, type Stylesheet } from '../../../stylesheet/model';
import type { ElementPlace } from '../../../xml';
import { XS } from '../../../xpath/names';
import { MSXSL } from '../../namespaces';
import type { Method, ScriptType } from '../scripts/model';
import { asXmlName, hostCall } from './script-calls';

/**
 * Puts an `xsl:function` in the place of each method. To the debugger it is a function like any other, with a frame,
 * an entry to stop at and parameters to show. A method is known to the run by its index in `methods`.
 */
export function replaceScripts(stylesheet: Stylesheet, methods: Method[]): void {
  const { places } = stylesheet;
  replaceDeclarations(stylesheet, (script) => {
    if (script.namespaceURI !== MSXSL || script.localName !== 'script') return undefined;
    return methods
      .flatMap((method, index) => (method.extent ? { method, index, extent: method.extent } : []))
      .filter(({ extent }) => isSamePlace(extent.script, places.get(script)))
      .sort((a, b) => a.extent.place.line - b.extent.place.line || a.extent.place.column - b.extent.place.column)
      .map(({ method, index, extent }) => {
        const element = declareFunction(script, method, index);
        places.set(element, extent.place);
        return element;
      });
  });
}

const isSamePlace = (a: ElementPlace, b: ElementPlace | undefined): boolean =>
  a.file === b?.file && a.line === b.line && a.column === b.column;

const ATOMIC_TYPES: Partial<Record<ScriptType, string>> = { string: 'string', number: 'double', boolean: 'boolean' };

function declareFunction(script: Element, method: Method, index: number): Element {
  const root = script.parentElement as Element;
  const prefix = script.getAttribute('implements-prefix')?.trim();
  const as = ATOMIC_TYPES[method.result] && `Q{${XS}}${ATOMIC_TYPES[method.result]}`;
  const element = createXslt(root, 'function', { name: `${prefix}:${asXmlName(method.name)}`, as, version: '3.0' });
  for (const attribute of script.attributes) {
    if (attribute.prefix === 'xmlns') element.setAttributeNodeNS(attribute.cloneNode());
  }
  const names = method.parameters.map(({ name }) => asXmlName(name));
  const select = hostCall(
    method,
    index,
    names.map((name) => `$${name}`),
  );
  element.append(...names.map((name) => createXslt(root, 'param', { name })), createXslt(root, 'sequence', { select }));
  return element;
}
