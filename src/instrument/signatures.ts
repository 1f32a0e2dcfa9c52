import type { Element } from 'slimdom';
import { expandedNameOf, isYes, xsltChildren } from '../stylesheet/dom';
import { Key } from './reach';

export function arityOf(declaration: Element): number {
  return xsltChildren(declaration, 'param').length;
}

export function functionKey(declaration: Element): string {
  return Key.function(expandedNameOf(declaration), arityOf(declaration));
}

/** Whether the engine may answer a call of this function from an earlier one with the same arguments. */
export function hasMemory(declaration: Element): boolean {
  const isDeterministic = ['no', 'false', '0'].includes(declaration.getAttribute('new-each-time')?.trim() ?? '');
  return isYes(declaration.getAttribute('cache')) || isDeterministic;
}
