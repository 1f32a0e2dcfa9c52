import type { Element } from 'slimdom';
import { expandedNameOf, namespacesAt, standardAttribute, tokensOf, xsltName } from '../../stylesheet/dom';
import { attributeXPath, walkXPath } from '../../stylesheet/expressions';
import { expandName } from '../../xpath/names';

const modeOf = (element: Element): string =>
  `mode ${expandName(element.getAttribute('mode') ?? '', namespacesAt(element))}`;

/** The keys by which `callsOf` can refer to a declaration. */
export function namesOf(declaration: Element): string[] {
  const named = `${xsltName(declaration)} ${expandedNameOf(declaration)}`;
  const isRule = xsltName(declaration) === 'template' && declaration.hasAttribute('match');
  return isRule ? [named, modeOf(declaration), 'any rule'] : [named];
}

/** The templates, modes, functions and attribute sets that one element can run. */
export function callsOf(element: Element): string[] {
  const namespaces = namespacesAt(element);
  const sets = tokensOf(standardAttribute(element, 'use-attribute-sets'));
  const calls = sets.map((name) => `attribute-set ${expandName(name, namespaces)}`);
  if (xsltName(element) === 'call-template') calls.push(`template ${expandedNameOf(element)}`);
  if (xsltName(element) === 'apply-templates') calls.push(modeOf(element));
  if (xsltName(element) === 'apply-imports') calls.push('any rule');
  walkXPath(attributeXPath(element), (node) => {
    if (node.kind === 'call') calls.push(`function ${expandName(node.name, namespaces)}`);
  });
  return calls;
}
