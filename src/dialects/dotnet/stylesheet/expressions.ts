import type { Element } from 'slimdom';
import { createXslt, expandedNameOf, hasContent, namespacesAt, xsltName } from '../../../stylesheet/dom';
import { attributeXPath, codeOf, rewriteXPath, type XPathHolder } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import { asNumber, asString, forString, nodesOnly } from '../xpath1/conversions';
import { eachAsString } from '../xpath1/functions';
import { host } from '../xpath1/host-calls';
import { xpath1Rewriter } from '../xpath1/rewriter';
import type { Scope, Typed, XPathType } from '../xpath1/scope';
import { callsScript, typeOf } from '../xpath1/types';

type Shared = Pick<Scope, 'methods' | 'decimalFormats'>;
type Use = (value: Typed, element: Element) => string;

/** By instruction and attribute, how the value of the expression is converted. */
const USES: Record<string, Use> = {
  'value-of select': forString,
  'copy-of select': (value) =>
    value.type === 'any' ? nodesOrString(value) : value.type === 'number' ? asString(value) : value.text,
  'for-each select': nodesOnly,
  'apply-templates select': nodesOnly,
  'number value': asNumber,
  'key use': eachAsString,
  'sort select': (value, sort) => {
    const dataType = sort.getAttribute('data-type')?.trim() ?? 'text';
    if (dataType === 'number') return asNumber(value);
    return dataType === 'text' ? host('sortKey', asString(value)) : asString(value);
  },
};

const nodesOrString = ({ text }: Typed): string =>
  `(${text}) ! (if (. instance of node()) then . else ${host('string', '.')})`;

/** Rewrites all the XPath of a stylesheet. */
export function rewriteExpressions(stylesheet: Stylesheet, shared: Shared): void {
  const code = stylesheet.modules.flatMap(({ root }) => codeOf(root));
  const types = new VariableTypes(stylesheet, shared);
  // Find all variables' types first, because a type must be read from the expression before it is rewritten.
  for (const element of code) if (xsltName(element) === 'variable') types.of(element);
  for (const element of code) {
    const scope = { ...types.scopeAt(element), place: stylesheet.places.get(element) };
    for (const holder of attributeXPath(element)) rewriteAttribute(holder, element, scope);
  }
}

function rewriteAttribute(holder: XPathHolder, element: Element, scope: Scope): void {
  const rewriter = xpath1Rewriter(scope, holder.syntax === 'pattern' ? 'pattern' : 'expression');
  const use = holder.syntax === 'template' ? forString : USES[`${xsltName(element)} ${holder.node.nodeName}`];
  rewriteXPath(holder, (node, parts, text) => {
    const rewritten = rewriter(node, parts, text) ?? text;
    if (!use || !holder.trees.includes(node)) return rewritten;
    const type = typeOf(node, scope);
    // XSLT 1.0 puts no space between the strings of two instructions. An empty text node keeps them apart.
    if (xsltName(element) === 'copy-of' && type !== 'node-set' && type !== 'fragment') {
      element.after(createXslt(element, 'value-of', { select: "''" }));
    }
    return use({ text: rewritten, type, callsScript: callsScript(node, scope) }, element);
  });
}

class VariableTypes {
  private readonly globals = new Map<string, Element>();
  private readonly known = new Map<Element, XPathType>();

  constructor(
    stylesheet: Stylesheet,
    private readonly shared: Shared,
  ) {
    for (const { element } of stylesheet.declarations) {
      if (isBinding(element)) this.globals.set(expandedNameOf(element), element);
    }
  }

  scopeAt(element: Element): Scope {
    const typeOfVariable = (name: string): XPathType => this.of(localBinding(element, name) ?? this.globals.get(name));
    return { ...this.shared, namespaces: namespacesAt(element), typeOfVariable };
  }

  of(binding: Element | undefined): XPathType {
    if (!binding || binding.hasAttribute('as')) return 'later';
    if (xsltName(binding) === 'param') return 'any';
    if (!this.known.has(binding)) {
      // The placeholder stops the recursion for a circular definition, which the engine then reports.
      this.known.set(binding, 'any');
      const [select] = attributeXPath(binding).flatMap(({ trees }) => trees);
      const unselected = hasContent(binding) ? 'fragment' : 'string';
      this.known.set(binding, select ? typeOf(select, this.scopeAt(binding)) : unselected);
    }
    return this.known.get(binding) as XPathType;
  }
}

export const isBinding = (element: Element): boolean => ['variable', 'param'].includes(xsltName(element) ?? '');

function localBinding(element: Element, name: string): Element | undefined {
  for (let at = element; at.parentElement?.parentElement; at = at.parentElement) {
    for (let before = at.previousElementSibling; before; before = before.previousElementSibling) {
      if (isBinding(before) && expandedNameOf(before) === name) return before;
    }
  }
  return undefined;
}
