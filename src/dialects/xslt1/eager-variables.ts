import type { Element } from 'slimdom';
import { IS_FIRST_RULE, USE } from '../../engine/runtime/vocabulary';
import { createXslt, expandedNameOf, xsltName } from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import type { SideEffects } from './side-effects';
import { isBinding } from './variables';

/** Has each variable with side effects computed once, at its place. The engines wait for its first use, if any. */
export function computeEagerly(stylesheet: Stylesheet, effects: SideEffects): void {
  for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
    const isLocal = Boolean(element.parentElement?.parentElement);
    if (xsltName(element) === 'variable' && isLocal && effects.in(element)) element.after(use(element, element));
  }
  computeGlobalsFirst(stylesheet, effects);
}

const use = (binding: Element, parent: Element): Element =>
  createXslt(parent, 'sequence', { select: `${USE}($${expandedNameOf(binding)})` });

/**
 * Globals are computed before the first template. The order is .NET's: variables, then parameters, and a module's own
 * before those it imports. They are used in an added rule, which takes the first document node and hands it on.
 */
function computeGlobalsFirst({ declarations, modules: [{ root }] }: Stylesheet, effects: SideEffects): void {
  const bindings = declarations.filter(({ element }) => isBinding(element));
  const winners = new Map(bindings.map((binding) => [expandedNameOf(binding.element), binding]));
  const eager = [...winners.values()]
    .sort((a, b) => b.precedence - a.precedence || bindings.indexOf(a) - bindings.indexOf(b))
    .map(({ element }) => element)
    .filter((element) => effects.in(element));
  if (eager.length === 0) return;
  const inOrder = ['variable', 'param'].flatMap((kind) => eager.filter((each) => xsltName(each) === kind));
  const attributes = { match: `document-node()[${IS_FIRST_RULE}(.)]`, mode: '#all' };
  const rule = createXslt(root, 'template', { ...attributes, priority: String(Number.MAX_SAFE_INTEGER) });
  rule.append(...inOrder.map((binding) => use(binding, root)), createXslt(root, 'next-match'));
  root.append(rule);
}
