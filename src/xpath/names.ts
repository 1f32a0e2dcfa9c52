export const XSLT = 'http://www.w3.org/1999/XSL/Transform';
export const FN = 'http://www.w3.org/2005/xpath-functions';
export const XS = 'http://www.w3.org/2001/XMLSchema';
export const ERR = 'http://www.w3.org/2005/xqt-errors';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** Namespace URIs by prefix. */
export type Namespaces = Record<string, string>;

/** Expands a name to `Q{uri}local`. A name with an unbound prefix stays as written, so it equals no expanded name. */
export function expandName(written: string, namespaces: Namespaces, defaultUri = ''): string {
  const name = written.trim();
  if (name.startsWith('Q{')) return name;
  const colon = name.indexOf(':');
  if (colon < 0) return `Q{${defaultUri}}${name}`;
  const prefix = name.slice(0, colon);
  return Object.hasOwn(namespaces, prefix) ? `Q{${namespaces[prefix]}}${name.slice(colon + 1)}` : name;
}

export function uriOf(expandedName: string): string {
  return expandedName.slice(2, expandedName.indexOf('}'));
}

export function localNameOf(expandedName: string): string {
  return expandedName.slice(expandedName.indexOf('}') + 1);
}

/** The shortest way to write a name where `namespaces` are in scope. */
export function shortName(expandedName: string, namespaces: Namespaces): string {
  if (!expandedName.startsWith('Q{')) return expandedName;
  const uri = uriOf(expandedName);
  if (uri === '') return localNameOf(expandedName);
  const prefix = Object.keys(namespaces).find((key) => key !== '' && namespaces[key] === uri);
  return prefix ? `${prefix}:${localNameOf(expandedName)}` : expandedName;
}

/** The local name of a function in the standard `fn` namespace, or undefined for any other function. */
export function standardFunction(written: string, namespaces: Namespaces): string | undefined {
  const name = expandName(written, namespaces, FN);
  return uriOf(name) === FN ? localNameOf(name) : undefined;
}
