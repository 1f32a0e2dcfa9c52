import type { Element } from 'slimdom';
import { contextAt, createXslt, expandedNameOf, hasContent, xsltName } from '../../stylesheet/dom';
import { attributeXPath, codeOf, rewriteXPath, type XPathHolder } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { Operand } from '../xpath1/operand';
import { xpath1Rewriter } from '../xpath1/rewriter';
import type { Processor, XPath1Scope, XPathType } from '../xpath1/scope';
import { xpath1TypeOf } from '../xpath1/types';
import { bindingOf, globalsOf, localsAt } from './variables';

type Use = (value: Operand, element: Element, processor: Processor) => string;

const forString: Use = (value) => value.forString();

/** By instruction and attribute, how the value of the expression is converted. */
const USES: Record<string, Use> = {
  'value-of select': forString,
  'copy-of select': ({ text, type }, _, processor) => {
    if (type === 'number') return processor.convert('string', text);
    return type === 'any'
      ? `(${text}) ! (if (. instance of node()) then . else ${processor.convert('string', '.')})`
      : text;
  },
  'for-each select': (value) => value.nodesOnly(),
  'apply-templates select': (value) => value.nodesOnly(),
  'number value': (value) => value.asNumber(),
  'key use': (value) => value.eachAsString(),
  'sort select': (value, sort, processor) => {
    const dataType = sort.getAttribute('data-type')?.trim() ?? 'text';
    if (dataType === 'number') return value.asNumber();
    return dataType === 'text' ? processor.sortKey(value.asString(), sort) : value.asString();
  },
};

/** Rewrites all the XPath of a stylesheet. */
export function rewriteExpressions(stylesheet: Stylesheet, processor: Processor): void {
  const code = stylesheet.modules.map(({ root, uri }) => ({ uri, elements: codeOf(root) }));
  const all = code.flatMap(({ elements }) => elements);
  const types = new VariableTypes(stylesheet, processor);
  // Find all variables' types first, because a type must be read from the expression before it is rewritten.
  for (const element of all) if (xsltName(element) === 'variable') types.of(element);
  for (const sort of all.filter((element) => xsltName(element) === 'sort')) {
    if (!sort.hasAttribute('select') && !hasContent(sort)) sort.setAttribute('select', '.');
  }
  for (const { uri, elements } of code) {
    for (const element of elements) {
      for (const holder of attributeXPath(element)) rewriteAttribute(holder, element, types.scopeAt(element, uri));
    }
  }
}

function rewriteAttribute(holder: XPathHolder, element: Element, outer: XPath1Scope): void {
  const scope: XPath1Scope = holder.syntax === 'pattern' ? { ...outer, syntax: 'pattern' } : outer;
  const rewriter = xpath1Rewriter(scope);
  const use = holder.syntax === 'template' ? forString : USES[`${xsltName(element)} ${holder.node.nodeName}`];
  rewriteXPath(holder, (node, parts, text) => {
    const rewritten = rewriter(node, parts, text) ?? text;
    if (!use || !holder.trees.includes(node)) return rewritten;
    const value = Operand.of(node, rewritten, scope);
    // XSLT 1.0 puts no space between the strings of two instructions. An empty text node keeps them apart.
    if (xsltName(element) === 'copy-of' && value.type !== 'node-set' && value.type !== 'fragment') {
      element.after(createXslt(element, 'value-of', { select: "''" }));
    }
    return use(value, element, scope.processor);
  });
}

class VariableTypes {
  private readonly globals: Map<string, Element>;
  private readonly known = new Map<Element, XPathType>();

  constructor(
    private readonly stylesheet: Stylesheet,
    private readonly processor: Processor,
  ) {
    this.globals = globalsOf(stylesheet);
  }

  scopeAt(element: Element, moduleUri: string): XPath1Scope {
    return {
      ...contextAt(element, moduleUri),
      processor: this.processor,
      typeOfVariable: (name) => this.of(bindingOf(name, element, this.globals)),
      locals: () => [...new Set([...localsAt(element)].map(expandedNameOf))],
      syntax: 'expression',
      place: this.stylesheet.places.get(element),
    };
  }

  of(binding: Element | undefined): XPathType {
    if (!binding || binding.hasAttribute('as')) return 'later';
    if (xsltName(binding) === 'param') return 'any';
    if (!this.known.has(binding)) {
      // The placeholder stops the recursion for a circular definition, which the engine then reports.
      this.known.set(binding, 'any');
      const [select] = attributeXPath(binding).flatMap(({ trees }) => trees);
      const unselected = hasContent(binding) ? 'fragment' : 'string';
      this.known.set(binding, select ? xpath1TypeOf(select, this.scopeAt(binding, 'file:///')) : unselected);
    }
    return this.known.get(binding) as XPathType;
  }
}
