import type { Element } from 'slimdom';
import { temporary } from '../../../stylesheet/calls';
import { contentAsOneNode, namespacesAt, versionAt, xsltName } from '../../../stylesheet/dom';
import { attributeXPath, codeOf, rewriteXPath, type XPathHolder } from '../../../stylesheet/expressions';
import { outputElements, takeHtml4 } from '../../../stylesheet/output-definitions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import type { Expression, Rewriter } from '../../../xpath/ast';
import { type Namespaces, standardFunction, XS } from '../../../xpath/names';
import { COMPUTE } from '../../runtime/vocabulary';

/** For each instruction that SaxonJS gets wrong in a version 1.0 module, the change that avoids that. */
const INSTRUCTIONS: Record<string, (element: Element) => void> = {
  number(number) {
    // SaxonJS writes only the first of the levels.
    if (number.getAttribute('level')?.trim() === 'multiple') number.setAttribute('version', '3.0');
  },
  // In an attribute, comment or processing instruction, SaxonJS would keep only the first item from xsl:copy-of.
  attribute(attribute) {
    if (attribute.firstElementChild && !attribute.hasAttribute('separator')) attribute.setAttribute('separator', '');
  },
  comment: contentAsOneNode,
  'processing-instruction': contentAsOneNode,
};

/** Mends the answers in which SaxonJS breaks the specification in a version 1.0 module. */
export const version1Corrections: Rewrite = {
  stylesheet(stylesheet) {
    for (const output of outputElements(stylesheet)) if (versionAt(output) < 2) takeHtml4(output);
    for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
      if (versionAt(element) >= 2) continue;
      for (const holder of attributeXPath(element)) {
        if (!/!=|key\s*\(/.test(holder.source)) continue;
        rewriteXPath(holder, corrector(namespacesAt(element), holder.syntax === 'pattern'));
      }
      for (const holder of attributeXPath(element)) takeFirstText(holder, element);
      INSTRUCTIONS[xsltName(element) ?? '']?.(element);
    }
  },
  // At a stop, comparisons do not use the engine's compatibility mode.
  expression:
    ({ namespaces, isXPath1 }) =>
    (node, _, text) =>
      isXPath1 ? withoutRepeats(node, text, namespaces) : undefined,
};

function corrector(namespaces: Namespaces, isPattern: boolean): Rewriter {
  return (node, parts, text) => {
    if (node.kind === 'binary' && node.operator === '!=') return notEqual(node.children, parts, namespaces);
    return isPattern ? undefined : withoutRepeats(node, text, namespaces);
  };
}

/** Given several values, SaxonJS's `key()` repeats nodes. */
function withoutRepeats(node: Expression, text: string, namespaces: Namespaces): string | undefined {
  const values = node.kind === 'call' && standardFunction(node.name, namespaces) === 'key' && node.children[1];
  const isOneAttribute = values && values.kind === 'step' && values.axis === 'attribute' && !values.test.includes('*');
  return values && !isOneAttribute && kindOf(values, namespaces) !== 'string' ? `(${text}/.)` : undefined;
}

/** To SaxonJS, NaN is not unequal to anything. Its "=" is right, so each pair of items is tested with that. */
function notEqual(operands: Expression[], parts: string[], namespaces: Namespaces): string | undefined {
  const kinds = operands.map((each) => kindOf(each, namespaces));
  if (kinds.includes('boolean') || kinds.every((kind) => kind === 'string' || kind === 'nodes')) return undefined;
  const literal = operands.findIndex(({ kind }) => kind === 'string' || kind === 'number');
  if (literal >= 0) return `exists((${parts[1 - literal]})[not(. = ${parts[literal]})])`;
  const [left, right, a, b] = ['left', 'right', 'a', 'b'].map(temporary);
  const isBoolean = [left, right].map((side) => `${side} instance of Q{${XS}}boolean`).join(' or ');
  const differ = `some ${a} in ${left}, ${b} in ${right} satisfies not(${a} = ${b})`;
  return `(let ${left} := ${parts[0]}, ${right} := ${parts[1]} return if (${isBoolean}) then ${left} != ${right} else ${differ})`;
}

const GIVES_STRING =
  'string concat name local-name namespace-uri generate-id normalize-space translate substring substring-before substring-after'.split(
    ' ',
  );

/** What an expression is sure to give, as far as its syntax tells. */
function kindOf(node: Expression, namespaces: Namespaces): 'string' | 'boolean' | 'nodes' | undefined {
  if (node.kind === 'string') return 'string';
  if (node.kind === 'step' || (node.kind === 'root' && node.children.length === 0)) return 'nodes';
  if (node.kind === 'root' || node.kind === 'filter') return kindOf(node.children[0] as Expression, namespaces);
  if (node.kind === 'binary' && node.operator.startsWith('/'))
    return kindOf(node.children[1] as Expression, namespaces);
  const name = (node.kind === 'call' && standardFunction(node.name, namespaces)) || '';
  return GIVES_STRING.includes(name)
    ? 'string'
    : ['true', 'false', 'not', 'boolean'].includes(name)
      ? 'boolean'
      : undefined;
}

/** In `xsl:value-of` and a value template, SaxonJS joins neighbouring text nodes before it takes the first item. */
function takeFirstText(holder: XPathHolder, element: Element): void {
  if (holder.syntax !== 'template' && (xsltName(element) !== 'value-of' || element.hasAttribute('separator'))) return;
  const open = holder.trees.filter((tree) => mayGiveText(tree, namespacesAt(element)));
  if (open.length > 0) rewriteXPath(holder, (node, _, text) => (open.includes(node) ? `(${text})[1]` : undefined));
}

/** Whether an expression may give several text nodes. */
function mayGiveText(node: Expression, namespaces: Namespaces): boolean {
  const [first, second] = node.children;
  if (node.kind === 'step')
    return node.axis !== 'parent' && node.axis !== 'attribute' && /^(text|node)\s*\(/.test(node.test);
  if (node.kind === 'call')
    return node.name !== COMPUTE && (standardFunction(node.name, namespaces) ?? 'key') === 'key';
  if (node.kind === 'binary' && node.operator.startsWith('/'))
    return second?.kind === 'context' || mayGiveText(second as Expression, namespaces);
  if (node.kind === 'binary')
    return node.operator === '|' && node.children.some((each) => mayGiveText(each, namespaces));
  if (['root', 'filter', 'parentheses'].includes(node.kind))
    return first !== undefined && mayGiveText(first, namespaces);
  return !['string', 'number', 'context', 'unary'].includes(node.kind);
}
