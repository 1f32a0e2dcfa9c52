import type { Element } from 'slimdom';
import { namespacesAt, standardAttribute, tokensOf, xsltName } from '../stylesheet/dom';
import { isExtensionInstruction } from '../stylesheet/expressions';
import { isOverriding } from '../stylesheet/packages';
import { expandName } from '../xpath/names';

/** How the children of an XSLT element are probed. */
export type Action =
  /** They are a sequence constructor in the same focus. */
  | 'body'
  /** They are a sequence constructor in a new focus, perhaps after `xsl:sort` or `xsl:param`. */
  | 'loop'
  /** They are parts: branches, parameters, sort keys. */
  | 'parts'
  /** They are the parts of a template call, which passes a call record to its callee. */
  | 'call'
  | 'none';

const rows: [Action, string][] = [
  [
    'body',
    'assert attribute break comment copy document element if map map-entry message namespace on-empty on-non-empty perform-sort processing-instruction result-document sequence try value-of variable where-populated',
  ],
  ['loop', 'for-each for-each-group iterate source-document'],
  ['parts', 'analyze-string choose evaluate fork merge next-iteration'],
  ['call', 'apply-imports apply-templates call-template next-match'],
  ['none', 'copy-of fallback number text'],
];

const INSTRUCTIONS = new Map(
  rows.flatMap(([action, names]) => names.split(' ').map((name): [string, Action] => [name, action])),
);

/** XSLT elements that are not instructions, but parts of an instruction or of a declaration. */
const PARTS = new Set(
  'accumulator-rule catch context-item matching-substring merge-action merge-key merge-source non-matching-substring on-completion otherwise param sort when with-param'.split(
    ' ',
  ),
);

/** Parts that get a probe inside them, which shows that the branch was taken. */
export const BRANCHES = new Set(
  'catch fallback matching-substring merge-action non-matching-substring on-completion otherwise when'.split(' '),
);

/** Parts that must come before the first instruction. */
export const LEADING_PARTS = new Set(['context-item', 'param', 'sort', 'on-completion']);

/** Instructions whose probe goes inside them, as they run only sometimes and XSLT restricts what may follow them. */
export const PROBED_INSIDE = new Set(['on-empty', 'on-non-empty']);

/** Elements whose content yields a value, instead of writing to the output where they stand. */
export const HOLDS_A_VALUE = new Set(
  'accumulator-rule assert function key map-entry merge-key message namespace param perform-sort sort variable where-populated with-param'.split(
    ' ',
  ),
);

/** The value that the content of this element, or of the nearest such one around it, goes into. */
export function valueBuiltIn(element: Element | null): string | undefined {
  if (!element) return undefined;
  const name = xsltName(element) ?? '';
  if (!HOLDS_A_VALUE.has(name)) return valueBuiltIn(element.parentElement);
  if (['variable', 'param', 'with-param'].includes(name))
    return `the ${name === 'variable' ? name : 'parameter'} $${element.getAttribute('name')}`;
  return name === 'function' ? `the result of ${element.getAttribute('name')}` : `the content of xsl:${name}`;
}

export function attributeSetsOf(element: Element): string[] | undefined {
  const names = tokensOf(standardAttribute(element, 'use-attribute-sets'));
  return names.length > 0 ? names.map((name) => expandName(name, namespacesAt(element))) : undefined;
}

export function isPart(element: Element): boolean {
  return PARTS.has(xsltName(element) ?? '');
}

export function actionFor(element: Element): Action {
  const name = xsltName(element);
  if (name === 'copy' && element.hasAttribute('select')) return 'loop';
  return name === undefined ? 'body' : (INSTRUCTIONS.get(name) ?? 'none');
}

/** Whether an element runs its `xsl:fallback` instead: it is an extension instruction, or one from a later XSLT. */
export function runsItsFallback(element: Element): boolean {
  const name = xsltName(element);
  if (name === undefined) return isExtensionInstruction(element);
  const isTopLevel = !element.parentElement?.parentElement || isOverriding(element);
  return !isTopLevel && !INSTRUCTIONS.has(name) && !PARTS.has(name);
}
