import type { Element, Node } from 'slimdom';
import { expandedNameOf, isElement, isText, isYes, namespacesAt, xsltChildren, xsltName } from '../stylesheet/dom';
import { attributeXPath, textXPath, type XPathHolder } from '../stylesheet/expressions';
import { freeVariables } from '../xpath/ast';
import { expandName } from '../xpath/names';
import { runsItsFallback } from './instructions';

/**
 * Finds the local variables that the engine computes: those that live code refers to. A probe that named any other
 * would force it, with its errors and messages. In doubt a variable counts as unused, which is always safe.
 */
export class Liveness {
  private readonly used = new Set<Element>();
  private readonly free = new Map<Element, Set<string>>();

  constructor(private readonly namedTemplates: Map<string, Element>) {}

  /** Finds the used variables in a declaration. Call it before the declaration is instrumented. */
  analyse(declaration: Element): void {
    this.freeIn(declaration);
  }

  isUsed(variable: Element): boolean {
    return this.used.has(variable);
  }

  /** The variables that an element and its content use but do not declare. */
  freeIn(element: Element): Set<string> {
    let free = this.free.get(element);
    if (free) return free;
    free = new Set();
    const fallsBack = runsItsFallback(element);
    for (let node = element.lastChild; node; node = node.previousSibling) {
      const kind = xsltName(node);
      if (kind !== 'catch' && fallsBack === (kind === 'fallback')) this.addChild(node, element, free);
    }
    // The variables of a try's body are not in scope in its catch.
    for (const handler of xsltChildren(element, 'catch')) this.addChild(handler, element, free);
    if (!fallsBack) for (const holder of attributeXPath(element)) addReferences(holder, element, free);
    this.free.set(element, free);
    return free;
  }

  /**
   * Whether an `xsl:with-param` names a parameter that the called template does not declare. XSLT 1.0 allows that, and
   * the engine need not compute the value.
   */
  isIgnoredParam(withParam: Element): boolean {
    const call = withParam.parentElement as Element;
    if (xsltName(call) !== 'call-template' || isYes(withParam.getAttribute('tunnel'))) return false;
    const template = this.namedTemplates.get(expandedNameOf(call));
    const name = expandedNameOf(withParam);
    return !!template && !xsltChildren(template, 'param').some((param) => expandedNameOf(param) === name);
  }

  /** Updates `free`, the variables that the later siblings of `node` need, to cover `node` as well. */
  private addChild(node: Node, parent: Element, free: Set<string>): void {
    const text = isText(node) && textXPath(node);
    if (text) addReferences(text, parent, free);
    if (!isElement(node)) return;
    const needs = this.freeIn(node);
    const kind = xsltName(node);
    if (kind === 'variable' || kind === 'param') {
      if (free.delete(expandedNameOf(node))) this.used.add(node);
      else if (kind === 'variable') return;
    }
    if (kind === 'with-param' && this.isIgnoredParam(node)) return;
    for (const name of needs) free.add(name);
  }
}

function addReferences({ trees }: XPathHolder, element: Element, free: Set<string>): void {
  const namespaces = namespacesAt(element);
  for (const tree of trees) for (const name of freeVariables(tree, (n) => expandName(n, namespaces))) free.add(name);
}
