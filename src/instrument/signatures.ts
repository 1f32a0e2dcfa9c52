import type { Element } from 'slimdom';
import { GIVEN_FOCUS } from '../engine/runtime/vocabulary';
import { expandedNameOf, isYes, xsltChildren } from '../stylesheet/dom';
import { Key } from './reach';

export function arityOf(declaration: Element): number {
  return xsltChildren(declaration, 'param').length;
}

/** Whether a function's first parameter is its caller's focus. */
export function takesFocus(declaration: Element): boolean {
  return xsltChildren(declaration, 'param')[0]?.getAttribute('name') === GIVEN_FOCUS;
}

export function functionKey(declaration: Element): string {
  return Key.function(expandedNameOf(declaration), arityOf(declaration));
}

/** Whether the engine may answer a call of this function from an earlier one with the same arguments. */
export function hasMemory(declaration: Element): boolean {
  const isDeterministic = ['no', 'false', '0'].includes(declaration.getAttribute('new-each-time')?.trim() ?? '');
  return isYes(declaration.getAttribute('cache')) || isDeterministic;
}
