import type { Element, Node } from 'slimdom';
import { createXslt, isElement, isSignificant, isText, xsltName } from '../../../stylesheet/dom';

const INSTRUCTIONS = new Set(
  'analyze-string apply-imports apply-templates assert attribute break call-template choose comment copy copy-of document element evaluate for-each for-each-group fork if iterate map map-entry merge message namespace next-iteration next-match number perform-sort processing-instruction result-document sequence source-document text try value-of where-populated'.split(
    ' ',
  ),
);

/** Whether an element means the same when it stands alone in an `xsl:if`. */
export function isWrappable(element: Element): boolean {
  const name = xsltName(element);
  const isInConstructor = !['attribute-set', 'fork'].includes(xsltName(element.parentNode) ?? '');
  return isInConstructor && (name === undefined || INSTRUCTIONS.has(name));
}

/** The children that are left once white space is stripped. */
export function contentOf(parent: Element): Node[] {
  return parent.childNodes.filter((node) => isElement(node) || (isText(node) && isSignificant(node)));
}

/** Puts adjacent nodes into an `xsl:if`. Their probes will go inside it too. */
export function wrap(nodes: Node[], test: 'true()' | 'false()'): void {
  const first = nodes[0] as Node;
  const parent = first.parentNode as Element;
  const wrapper = parent.insertBefore(createXslt(parent, 'if', { test }), first);
  wrapper.append(...nodes);
}
