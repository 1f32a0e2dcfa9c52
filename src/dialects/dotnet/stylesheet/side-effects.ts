import type { Element } from 'slimdom';
import {
  elementsIn,
  expandedNameOf,
  namespacesAt,
  standardAttribute,
  tokensOf,
  xsltName,
} from '../../../stylesheet/dom';
import { attributeXPath } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import { expandName } from '../../../xpath/names';
import type { MethodTable } from '../scripts/method-table';
import { callsScript } from '../xpath1/types';

/** Tells which code can call a script or write a message. .NET never optimizes such code away. */
export class SideEffects {
  /** The templates, modes and attribute sets that have side effects. */
  private readonly targets = new Set<string>();

  constructor(
    { declarations }: Stylesheet,
    private readonly methods: MethodTable,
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
      const scope = { namespaces: namespacesAt(element), methods: this.methods };
      const trees = attributeXPath(element).flatMap((holder) => holder.trees);
      return xsltName(element) === 'message' || trees.some((tree) => callsScript(tree, scope));
    });
    return { hasOwn, calls: elements.flatMap(callsOf) };
  }
}

const modeOf = (element: Element): string =>
  `mode ${expandName(element.getAttribute('mode') ?? '', namespacesAt(element))}`;

function namesOf(declaration: Element): string[] {
  const named = `${xsltName(declaration)} ${expandedNameOf(declaration)}`;
  const isRule = xsltName(declaration) === 'template' && declaration.hasAttribute('match');
  return isRule ? [named, modeOf(declaration), 'any rule'] : [named];
}

function callsOf(element: Element): string[] {
  const sets = tokensOf(standardAttribute(element, 'use-attribute-sets'));
  const calls = sets.map((name) => `attribute-set ${expandName(name, namespacesAt(element))}`);
  if (xsltName(element) === 'call-template') calls.push(`template ${expandedNameOf(element)}`);
  if (xsltName(element) === 'apply-templates') calls.push(modeOf(element));
  if (xsltName(element) === 'apply-imports') calls.push('any rule');
  return calls;
}
