import type { Element } from 'slimdom';
import { dbg } from '../engine/runtime/vocabulary';
import { createXslt, expandedNameOf, hasContent, standardAttribute } from '../stylesheet/dom';
import { isOverriding } from '../stylesheet/packages';
import { XML, XMLNS } from '../xpath/names';
import type { Liveness } from './liveness';
import type { Binding } from './probe-table';
import type { InsertionPoint, TableBuilder } from './table-builder';

const INHERITED = [
  'version',
  'expand-text',
  'xpath-default-namespace',
  'default-collation',
  'default-mode',
  'exclude-result-prefixes',
  'extension-element-prefixes',
];

/**
 * Describes how to compute, at a stop, a variable that the run never computes because nothing uses it. Call it before
 * the variable is instrumented.
 */
export function onDemandValue(
  variable: Element,
  probe: number,
  point: InsertionPoint,
  builder: TableBuilder,
  liveness: Liveness,
): Binding['value'] {
  const { reach } = builder.collector().addTree(variable);
  const type = variable.getAttribute('as');
  if (!hasContent(variable)) {
    const select = variable.getAttribute('select') ?? (type ? '()' : "''");
    return { kind: 'unused', probe, reach, select: type ? converted(select, type) : select };
  }
  const locals = [...liveness.freeIn(variable)].filter((name) => point.locals.includes(name));
  const canMove = !reach.traits.some((trait) => trait !== 'ids' && trait !== 'message');
  return { kind: 'unused', probe, reach, select: canMove ? copyIntoFunction(variable, probe, locals) : undefined };
}

/** An expression for a value after the conversion that an `as` attribute asks for. */
export function converted(select: string, type: string): string {
  return `function($value as ${type}) { $value }((${select}))`;
}

/** The variable in which an expression at a stop gets the context item. It is empty where there is no context item. */
export const OPTIONAL_ITEM = dbg('item');

const originals = new WeakMap<Element, Element>();

/** The unused variable that `declaration` holds a copy of, if `copyIntoFunction` made that declaration. */
export function originalOf(declaration: Element): Element | undefined {
  return originals.get(declaration);
}

/**
 * Declares a function that computes a copy of the variable, and returns a call of it. Returns undefined if the copy
 * might mean something else at the top level.
 */
function copyIntoFunction(variable: Element, probe: number, locals: string[]): string | undefined {
  let declaration = variable.parentElement as Element;
  for (; ; declaration = declaration.parentElement as Element) {
    // A top-level copy would lose a static context that is set on an ancestor, and could not call xsl:original.
    if (changesStaticContext(declaration) || isOverriding(declaration)) return undefined;
    if (!declaration.parentElement?.parentElement) break;
  }
  const root = declaration.parentElement as Element;
  const name = dbg(`unused-variable${probe}`);
  const copy = createXslt(root, 'function', { name });
  for (const param of [OPTIONAL_ITEM, ...locals]) copy.append(createXslt(root, 'param', { name: param }));
  const body = copy.appendChild(createXslt(root, 'for-each', { select: `($${OPTIONAL_ITEM}, 0)[1]` }));
  body.append(variable.cloneNode(true), createXslt(root, 'sequence', { select: `$${expandedNameOf(variable)}` }));
  root.append(copy);
  originals.set(copy, variable);
  return `${name}(${[OPTIONAL_ITEM, ...locals].map((param) => `$${param}`).join(',')})`;
}

function changesStaticContext(element: Element): boolean {
  const declares = element.attributes.some(
    ({ namespaceURI, localName }) => namespaceURI === XMLNS || (namespaceURI === XML && localName !== 'lang'),
  );
  return declares || INHERITED.some((name) => standardAttribute(element, name) !== null);
}
