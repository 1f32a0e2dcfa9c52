import type { Element } from 'slimdom';
import { expandedNameOf, xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';

export const isBinding = (element: Element): boolean => ['variable', 'param'].includes(xsltName(element) ?? '');

/** The winning declaration of each global variable and parameter, by name. */
export function globalsOf({ declarations }: Stylesheet): Map<string, Element> {
  const bindings = declarations.map(({ element }) => element).filter(isBinding);
  return new Map(bindings.map((element) => [expandedNameOf(element), element]));
}

/** The local variables and parameters that are in scope at an element, the innermost first. */
export function* localsAt(element: Element): Generator<Element> {
  for (let at = element; at.parentElement?.parentElement; at = at.parentElement) {
    for (let before = at.previousElementSibling; before; before = before.previousElementSibling) {
      if (isBinding(before)) yield before;
    }
  }
}

export function bindingOf(name: string, element: Element, globals: Map<string, Element>): Element | undefined {
  for (const local of localsAt(element)) if (expandedNameOf(local) === name) return local;
  return globals.get(name);
}
