import type { Element } from 'slimdom';
import { createXslt, expandedNameOf, namespacesAt, xsltName } from '../../stylesheet/dom';
import { attributeXPath, codeOf, renamed, rewriteXPath, type XPathHolder } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { type Expression, freeVariables } from '../../xpath/ast';
import { expandName, FN, uriOf } from '../../xpath/names';
import { raiseIfReached } from '../xpath1/generated-code';
import { wrongArity } from '../xpath1/rewriter';
import type { Processor } from '../xpath1/scope';
import { definitionOf, takes } from '../xpath1/types';
import { bindingOf, globalsOf } from '../xslt1/variables';

/**
 * xsltproc looks names up only when it needs them, so code that never runs may name what does not exist. Each such
 * place gets a warning, and fails if it is reached.
 */
export class LateErrors {
  private readonly globals: Map<string, Element>;
  /** The named templates and the keys, as in `template Q{}name`. */
  private readonly declared: Set<string>;

  constructor(
    private readonly stylesheet: Stylesheet,
    private readonly processor: Processor,
    private readonly warn: (message: string, element: Element) => void,
  ) {
    this.globals = globalsOf(stylesheet);
    this.declared = new Set(
      stylesheet.declarations.map(({ element }) => `${xsltName(element)} ${expandedNameOf(element)}`),
    );
  }

  defer(): void {
    for (const element of this.stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
      for (const holder of attributeXPath(element)) this.deferIn(holder, element);
      if (xsltName(element) === 'call-template' && !this.declared.has(`template ${expandedNameOf(element)}`)) {
        const select = this.failure('XTSE0650', `There is no template named ${element.getAttribute('name')}`, element);
        element.removeAttribute('name');
        element.replaceChildren();
        element.replaceWith(renamed(element, createXslt(element, 'sequence', { select }), this.stylesheet.places));
      }
    }
  }

  private deferIn(holder: XPathHolder, element: Element): void {
    const namespaces = namespacesAt(element);
    const identify = (name: string): string => expandName(name, namespaces);
    const free = new Set(holder.trees.flatMap((tree) => [...freeVariables(tree, identify)]));
    rewriteXPath(holder, (node) => {
      const written = node.kind === 'step' ? node.test : node.kind === 'call' ? node.name : '';
      const [, prefix] = /^([^:(){}*]+):/.exec(written) ?? [];
      if (prefix && !Object.hasOwn(namespaces, prefix) && holder.syntax !== 'pattern') {
        return this.failure('XPST0081', `The prefix ${prefix} is not declared`, element);
      }
      if (
        node.kind === 'variable' &&
        free.has(identify(node.name)) &&
        !bindingOf(identify(node.name), element, this.globals)
      ) {
        return this.failure('XPST0008', `The variable $${node.name} is not declared`, element);
      }
      return node.kind === 'call' ? this.deferCall(node, element) : undefined;
    });
  }

  private deferCall(call: Extract<Expression, { kind: 'call' }>, element: Element): string | undefined {
    const namespaces = namespacesAt(element);
    const name = expandName(call.name, namespaces, FN);
    const definition = definitionOf(call, { processor: this.processor, namespaces });
    if (!definition) {
      const isLater = uriOf(name).startsWith('http://www.w3.org/');
      return isLater
        ? raiseIfReached('XPST0017', `${call.name}() is not in XSLT 1.0, so xsltproc has no such function`)
        : undefined;
    }
    if (!takes(definition, call.children.length))
      return this.failure('XPST0017', wrongArity(call, definition), element);
    const [key] = call.children;
    if (
      name !== `Q{${FN}}key` ||
      key?.kind !== 'string' ||
      this.declared.has(`key ${expandName(key.value, namespaces)}`)
    )
      return undefined;
    this.warn(`There is no key named ${key.value}. As in xsltproc, key() finds nothing`, element);
    return '(.[false()])';
  }

  private failure(code: string, message: string, element: Element): string {
    this.warn(`${message}. As in xsltproc, that is an error only if the run gets here`, element);
    return raiseIfReached(code, message);
  }
}
