import type { Element, Node } from 'slimdom';
import { namespacesAt, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import { keepInferredType } from '../../../stylesheet/inferred-types';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { expandName, FN } from '../../../xpath/names';
import { parseXPath } from '../../../xpath/parser';
import { contentOf } from './wrapping';

const WITH_MEMBER_TYPES = /^[\s(]*(map|array|function)\s*\(\s*[^\s*]/;
const CONSTRUCTOR = /^(?:(?:map|array)\s*\{.*\}|\[.*\])$/s;
const MAP_MAKERS = ['entry', 'merge', 'put', 'remove'].map((name) => `Q{${FN}/map}${name}`);

/**
 * Keeps probes from adding checks of member types. Whatever SaxonJS infers to be a map passes unchecked for a type such
 * as `map(xs:string, xs:double)`, and likewise arrays and functions. Where a probe spoils that inference, it checks the
 * members and signatures as they are, and refuses values that it ought to convert.
 */
export const memberTypes: Rewrite = {
  stylesheet({ modules }) {
    for (const element of modules.flatMap(({ root }) => codeOf(root))) {
      const type = (xsltName(element) && element.getAttribute('as')?.trim()) || '';
      const kind = WITH_MEMBER_TYPES.exec(type)?.[1];
      if (!kind) continue;
      if (xsltName(element) !== 'template') keepInferredType(element);
      else if (kind !== 'function' && constructsAll(element)) {
        // The engine infers nothing for a template with a parameter, and probes add one, so drop the member types.
        element.setAttribute('as', `${kind}(*)${/[?*+]$/.exec(type)?.[0] ?? ''}`);
      }
    }
  },
};

/** Whether the engine can tell that all the content makes maps or arrays. */
function constructsAll(parent: Element): boolean {
  const makers = contentOf(parent).filter((node) => !['sort', 'variable'].includes(xsltName(node) ?? ''));
  return makers.length > 0 && makers.every(constructs);
}

function constructs(node: Node): boolean {
  const name = xsltName(node);
  const element = node as Element;
  if (name === 'map' || name === 'map-entry') return true;
  if (name === 'choose')
    return xsltName(element.lastElementChild) === 'otherwise' && element.children.every(constructsAll);
  if (name === 'for-each' || name === 'for-each-group') return constructsAll(element);
  const select = (name === 'sequence' && element.getAttribute('select')?.trim()) || '';
  const tree = parseXPath(select);
  if (tree?.kind === 'call') return MAP_MAKERS.includes(expandName(tree.name, namespacesAt(element)));
  return tree?.kind === 'other' && CONSTRUCTOR.test(select);
}
