import type { Element } from 'slimdom';
import { createXslt, expandedNameOf, xsltChildren, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import { host } from '../xpath1/host-calls';
import { isBinding } from './expressions';
import type { SideEffects } from './side-effects';

/** Makes side effects happen as often and in the order that they do in .NET. */
export function keepCallOrder(stylesheet: Stylesheet, effects: SideEffects): void {
  const declarations = stylesheet.declarations.map(({ element }) => element);
  const templates = new Map(named(declarations, 'template').map((each) => [expandedNameOf(each), each]));
  for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
    const isLocal = Boolean(element.parentElement?.parentElement);
    if (xsltName(element) === 'variable' && isLocal && effects.in(element)) {
      // SaxonJS computes a local variable at its place if anything refers to it, and otherwise never. So add a use.
      element.after(createXslt(element, 'sequence', { select: use([element]) }));
    }
    const callee = xsltName(element) === 'call-template' && templates.get(expandedNameOf(element));
    if (callee) orderArguments(element, callee, effects);
  }
  computeGlobalsFirst(stylesheet, effects);
}

const named = (elements: Element[], kind: string): Element[] => elements.filter((each) => xsltName(each) === kind);

const use = (bindings: Element[]): string =>
  host('ignore', ...bindings.map((each) => `count($${expandedNameOf(each)})`));

/**
 * Reorders a call's arguments that have side effects. .NET computes only the arguments that the template declares, in
 * the order of its parameters.
 */
function orderArguments(call: Element, callee: Element, effects: SideEffects): void {
  const params = xsltChildren(callee, 'param').map(expandedNameOf);
  const rank = (argument: Element): number => params.indexOf(expandedNameOf(argument));
  const written = xsltChildren(call, 'with-param').filter((argument) => effects.in(argument));
  const wanted = written.filter((argument) => rank(argument) >= 0).sort((a, b) => rank(a) - rank(b));
  if (written.every((argument, index) => argument === wanted[index])) return;
  for (const argument of written) argument.remove();
  call.append(...wanted);
}

/**
 * .NET computes globals with side effects before the first template: variables, then parameters, and a module's own
 * before those it imports. SaxonJS waits for their first use. So they are used in the pattern of an added rule, which
 * is tried first and never matches.
 */
function computeGlobalsFirst({ declarations, modules: [{ root }] }: Stylesheet, effects: SideEffects): void {
  const bindings = declarations.filter(({ element }) => isBinding(element));
  const winners = new Map(bindings.map((binding) => [expandedNameOf(binding.element), binding]));
  const eager = [...winners.values()]
    .sort((a, b) => b.precedence - a.precedence || bindings.indexOf(a) - bindings.indexOf(b))
    .map(({ element }) => element)
    .filter((element) => effects.in(element));
  if (eager.length === 0) return;
  const inOrder = [...named(eager, 'variable'), ...named(eager, 'param')];
  const match = `document-node()[if (${host('isFirstRule')}) then ${use(inOrder)} else ()]`;
  root.append(createXslt(root, 'template', { match, mode: '#all', priority: String(Number.MAX_SAFE_INTEGER) }));
}
