import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import { declareNamespace, namespacesAt } from '../stylesheet/dom';
import { isOverriding } from '../stylesheet/packages';
import { rewrite } from '../xpath/ast';
import { standardFunction } from '../xpath/names';
import { parseXPath } from '../xpath/parser';
import { branchesOf, isPlainPattern } from '../xpath/pattern';
import { createTagged } from './tagged';

const STATIC_CONTEXT = ['xpath-default-namespace', 'default-collation', 'version'];

/**
 * The name of the function that tests a branch of a rule's pattern. The function takes an item, and gives two items if
 * that matches and one if not.
 */
export const patternFunction = (declaration: number, branch: number): string => dbg(`pattern${declaration}-${branch}`);

/**
 * Adds a function for each branch of a rule's pattern that is not plain, by which the debugger asks the engine itself
 * whether an item matches. Engines stray from the specification on such patterns: to SaxonJS, `*[$n]` is a boolean
 * test. The function uses `group-starting-with`, which tests a pattern without firing a rule.
 */
export function addPatternFunctions(template: Element, declaration: number): void {
  const match = template.getAttribute('match');
  const pattern = match === null ? undefined : parseXPath(match);
  // An xsl:override cannot hold a new function, so the function goes after the enclosing xsl:use-package.
  const neighbour = isOverriding(template) ? (template.parentElement?.parentElement as Element) : template;
  const root = neighbour.parentElement as Element;
  for (const [index, branch] of (pattern ? branchesOf(pattern) : []).entries()) {
    if (isPlainPattern(branch, namespacesAt(template))) continue;
    const element = createTagged(root, 'function', { name: patternFunction(declaration, index) });
    for (const { namespaceURI, name, value } of template.attributes) {
      if (namespaceURI || STATIC_CONTEXT.includes(name)) element.setAttributeNS(namespaceURI, name, value);
    }
    const select = `$${dbg('item')},$${dbg('item')}`;
    // SaxonJS does not bind current() to the item in every step of a grouping pattern.
    const test = rewrite(match as string, branch, (node) =>
      node.kind === 'call' && standardFunction(node.name, namespacesAt(template)) === 'current'
        ? `$${dbg('item')}`
        : undefined,
    );
    const groups = createTagged(root, 'for-each-group', { select, 'group-starting-with': test });
    groups.append(createTagged(root, 'sequence', { select: '1' }));
    element.append(createTagged(root, 'param', { name: dbg('item') }), groups);
    for (const [prefix, uri] of neighbour === template ? [] : Object.entries(namespacesAt(template))) {
      if (prefix !== 'xml') declareNamespace(element, prefix, uri);
    }
    neighbour.after(element);
  }
}
