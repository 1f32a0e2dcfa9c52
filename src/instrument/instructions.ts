import type { Element } from 'slimdom';
import { xsltName } from '../stylesheet/dom';
import { isExtensionInstruction } from '../stylesheet/expressions';
import { isOverriding } from '../stylesheet/packages';

/** How the children of an XSLT element are probed. */
export type Action =
  /** They are a sequence constructor in the same focus. */
  | 'body'
  /** They are a sequence constructor in a new focus, perhaps after `xsl:sort` or `xsl:param`. */
  | 'loop'
  /** They are parts: branches, parameters, sort keys. */
  | 'parts'
  /** Parts of a call, which hands its frame to the callee. */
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

/** XSLT elements that are no instructions, but parts of one or of a declaration. */
const PARTS = new Set(
  'accumulator-rule catch context-item matching-substring merge-action merge-key merge-source non-matching-substring on-completion otherwise param sort when with-param'.split(
    ' ',
  ),
);

/** Parts that a probe enters, as a branch that was taken. */
export const BRANCHES = new Set(
  'catch fallback matching-substring merge-action non-matching-substring on-completion otherwise when'.split(' '),
);

/** Parts that must come before the first instruction. */
export const LEADING_PARTS = new Set(['context-item', 'param', 'sort', 'on-completion']);

/** These run only sometimes and nothing may stand between or after them, so their probe goes inside. */
export const PROBED_INSIDE = new Set(['on-empty', 'on-non-empty']);

export function isPart(element: Element): boolean {
  return PARTS.has(xsltName(element) ?? '');
}

export function actionFor(element: Element): Action {
  const name = xsltName(element);
  if (name === 'copy' && element.hasAttribute('select')) return 'loop';
  return name === undefined ? 'body' : (INSTRUCTIONS.get(name) ?? 'none');
}

/** An extension instruction, or one from a later XSLT. */
export function runsItsFallback(element: Element): boolean {
  const name = xsltName(element);
  if (name === undefined) return isExtensionInstruction(element);
  const isTopLevel = !element.parentElement?.parentElement || isOverriding(element);
  return !isTopLevel && !INSTRUCTIONS.has(name) && !PARTS.has(name);
}
