import { posix } from 'node:path';
import type { Element } from 'slimdom';
import type { LoadedTree } from '../xml';
import { XML } from '../xpath/names';
import { baseUriAt, elementsIn, xsltName } from './dom';

/**
 * An element from an external entity has the entity's base URI. The engine gets a module as one text, so `xml:base`
 * must say that. A literal result element is left alone, as it would copy the attribute to the result.
 */
export function stateEntityBases(root: Element, tree: LoadedTree): void {
  for (const element of elementsIn(root).slice(1).filter(xsltName)) {
    const entity = tree.baseUriOf(element);
    // The literal result elements between this one and the top of its entity have not stated the entity's URI.
    const bases = [element.getAttributeNS(XML, 'base') ?? ''];
    let above = element.parentElement;
    for (; above && !xsltName(above) && tree.baseUriOf(above) === entity; above = above.parentElement) {
      bases.unshift(above.getAttributeNS(XML, 'base') ?? '');
    }
    if (!above || tree.baseUriOf(above) === entity || !bases.every((base) => URL.canParse(base, entity))) continue;
    const target = bases.reduce((outer, base) => new URL(base, outer), new URL(entity));
    const inherited = baseUriAt(element.parentElement as Element, tree.baseUriOf(root));
    element.setAttributeNS(XML, 'xml:base', relativeTo(inherited, target));
  }
}

/**
 * `target` relative to `base`, where that is possible. Each engine spells file URIs in its own way, and keeps that
 * spelling only when it resolves a relative URI.
 */
function relativeTo(base: string, target: URL): string {
  const folder = posix.dirname(`${new URL(base).pathname}_`);
  const path = `./${posix.relative(folder, target.pathname)}${target.pathname.endsWith('/') ? '/' : ''}`;
  return URL.canParse(path, base) && new URL(path, base).href === target.href ? path : target.href;
}
