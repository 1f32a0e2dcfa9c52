import type { Element } from 'slimdom';
import { HOLDS_A_VALUE, isPart } from '../../instrument/instructions';
import { isTagged } from '../../instrument/tagged';
import { versionAt, xsltName } from '../../stylesheet/dom';
import { XMLNS, XSLT } from '../../xpath/names';
import type { Joining, TapRole } from './taps';

const set = (names: string): Set<string> => new Set(names.split(' '));

/** Instructions whose output can only be seen by catching it in a variable. */
export const OPAQUE = set('evaluate number perform-sort where-populated');
export const WRITES_ITS_SELECT = set('break catch copy-of on-completion on-empty on-non-empty sequence try');
export const APPLIES_RULES = set('apply-imports apply-templates next-match');
export const LOOPS = set('for-each for-each-group iterate');
const MAKES_NOTHING = set(
  'analyze-string break choose for-each for-each-group if iterate map next-iteration sequence try',
);
const JOINS: Record<string, Joining['kind']> = {
  attribute: 'attribute',
  comment: 'remark',
  'processing-instruction': 'remark',
  'value-of': 'text',
};

/** Whether an element's content can make a node. If not, it only hands on items, which is not worth recording. */
export function makesNodes(parent: Element): boolean {
  return parent.children.some((child) => {
    const name = xsltName(child) ?? '';
    if (isTagged(child) || (HOLDS_A_VALUE.has(name) && !OPAQUE.has(name))) return false;
    return !(MAKES_NOTHING.has(name) || isPart(child)) || makesNodes(child);
  });
}

/** Whether a parameter belongs to a rewritten `exsl:document`, which hands its content to a template that writes it. */
export function isExslDocument(param: Element): boolean {
  return param.parentElement?.getAttribute('name') === 'Q{urn:xslt-dap:exslt}document';
}

/** How an instruction joins items into the string of one node (XSLT 3.0, 5.7.2); undefined for other instructions. */
export function joiningOf(element: Element): Joining | undefined {
  const kind = JOINS[xsltName(element) ?? ''];
  if (!kind) return undefined;
  const hasSelect = element.hasAttribute('select');
  const separator = element.getAttribute('separator');
  return {
    kind,
    name: kind === 'text' ? undefined : fixedName(element),
    separator: separator === null ? (hasSelect || kind === 'remark' ? ' ' : '') : fixed(separator),
    takesFirst: kind === 'text' && hasSelect && separator === null && versionAt(element) < 2,
  };
}

/** The role of `xsl:element` or a literal result element, with those of its attributes that hold no expression. */
export function elementRole(element: Element): TapRole {
  if (xsltName(element)) return { role: 'element', name: fixedName(element), attributes: [] };
  const attributes = element.attributes
    .filter(({ namespaceURI, value }) => ![XSLT, XMLNS].includes(namespaceURI ?? '') && fixed(value) !== undefined)
    .map(({ name, value }): [string, string] => [name, fixed(value) as string]);
  return { role: 'element', name: element.nodeName, attributes };
}

/** The value of a value template, if it has no expression. */
export function fixed(template: string): string | undefined {
  return template.replaceAll('{{', '').includes('{') ? undefined : template.replace(/([{}])\1/g, '$1');
}

function fixedName(element: Element): string | undefined {
  return fixed(element.getAttribute('name') ?? '')?.trim();
}
