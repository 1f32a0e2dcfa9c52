import type { Element } from 'slimdom';
import { elementsIn, namespacesAt, xsltName } from '../../stylesheet/dom';
import { attributeXPath, holderAsWritten, isExtensionInstruction } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { Expression } from '../../xpath/ast';
import type { Processor } from '../xpath1/scope';
import { hasEffects } from '../xpath1/types';
import { callsOf, namesOf } from './call-graph';

/** Tells which code can call a script, or write a message or a file. XSLT 1.0's processors never leave such code out. */
export class SideEffects {
  /** The templates, modes, functions and attribute sets that have side effects. */
  private readonly targets = new Set<string>();

  constructor(
    { declarations }: Stylesheet,
    private readonly processor: Processor,
  ) {
    const code = declarations.map(({ element }) => ({ names: namesOf(element), ...this.survey(element) }));
    for (let count = -1; count < this.targets.size; ) {
      count = this.targets.size;
      for (const { names, hasOwn, calls } of code) {
        if (hasOwn || calls.some((call) => this.targets.has(call))) for (const name of names) this.targets.add(name);
      }
    }
  }

  in(element: Element): boolean {
    const { hasOwn, calls } = this.survey(element);
    return hasOwn || calls.some((call) => this.targets.has(call));
  }

  private survey(root: Element): { hasOwn: boolean; calls: string[] } {
    const elements = xsltName(root) ? elementsIn(root) : [];
    const hasOwn = elements.some((element) => {
      const scope = { namespaces: namespacesAt(element), processor: this.processor };
      const isEffect =
        xsltName(element) === 'message' || isExtensionInstruction(element) || xsltName(element) === 'document';
      return isEffect || treesOf(element).some((tree) => hasEffects(tree, scope));
    });
    return { hasOwn, calls: elements.flatMap(callsOf) };
  }
}

const treesOf = (element: Element): Expression[] =>
  attributeXPath(element).flatMap((holder) => holderAsWritten(holder).trees);
