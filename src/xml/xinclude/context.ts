import path from 'node:path';
import type { Conventions } from '../conventions';
import { absoluteUri } from '../paths';
import type { ElementItem } from './infoset';

/** What an element inherits from its ancestors. */
export interface InheritedContext {
  baseUri: string;
  language: string;
  /** The namespace declarations in scope, by the names of their attributes. */
  namespaces: ReadonlyMap<string, string>;
}

export const documentContext = (baseUri: string): InheritedContext => ({
  baseUri,
  language: '',
  namespaces: new Map(),
});

const isDeclaration = ([name]: [string, string]): boolean => name === 'xmlns' || name.startsWith('xmlns:');

/** The context at an element, given that of its parent. */
export function inheritedAt({ attributes, entityUri }: ElementItem, outer: InheritedContext): InheritedContext {
  const declarations = [...attributes].filter(isDeclaration);
  const base = attributes.get('xml:base');
  const outerBase = entityUri ?? outer.baseUri;
  return {
    baseUri: base === undefined ? outerBase : absoluteUri(base, outerBase),
    language: attributes.get('xml:lang') ?? outer.language,
    namespaces: declarations.length > 0 ? new Map([...outer.namespaces, ...declarations]) : outer.namespaces,
  };
}

/**
 * An included element as it stands under its new parent, where it keeps its namespaces, base URI and language
 * (XInclude 1.0, 4.5.4 to 4.5.6). libxml2 does not mark the language, nor a base URI in the same folder.
 */
export function fixedUp(
  element: ElementItem,
  own: InheritedContext,
  parent: InheritedContext,
  parser: Conventions['parser'],
): ElementItem {
  const attributes = new Map(element.attributes);
  for (const [name, uri] of [['xmlns', ''] as const, ...own.namespaces]) {
    const wanted = own.namespaces.get(name) ?? uri;
    if ((parent.namespaces.get(name) ?? '') !== wanted) attributes.set(name, wanted);
  }
  const base = relativeUri(own.baseUri, parent.baseUri);
  const isMarked =
    parser === 'libxml2' && !attributes.has('xml:base') ? base.includes('/') : own.baseUri !== parent.baseUri;
  if (isMarked) attributes.set('xml:base', base);
  else attributes.delete('xml:base');
  if (parser !== 'libxml2' && own.language.toLowerCase() !== parent.language.toLowerCase())
    attributes.set('xml:lang', own.language);
  return { ...element, attributes, entityUri: undefined };
}

function relativeUri(uri: string, base: string): string {
  const originOf = (each: string): string => /^.*!(?=\/)|^[^/]*(\/\/[^/]*)?(\/[A-Z]:)?/.exec(each)?.[0] ?? '';
  const origin = originOf(base);
  if (originOf(uri) !== origin) return uri;
  const folder = path.posix.dirname(`${base.slice(origin.length)}x`);
  const relative = path.posix.relative(folder, uri.slice(origin.length)) + (uri.endsWith('/') ? '/' : '');
  return /^[^/]*:|^\/?$/.test(relative) ? `./${relative.replace(/^\/$/, '')}` : relative;
}
