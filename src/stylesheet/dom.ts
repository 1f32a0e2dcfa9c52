import type { Document, Element, Node, Text } from 'slimdom';
import { absoluteUri } from '../xml/paths';
import { expandName, type Namespaces, XML, XMLNS, XSLT } from '../xpath/names';
import type { StaticContext } from '../xpath/static-context';

export const isElement = (node: Node): node is Element => node.nodeType === 1;
export const isText = (node: Node): node is Text => node.nodeType === 3;
export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** The local name of an element in the XSLT namespace, or undefined for any other node. */
export function xsltName(node: Node | null): string | undefined {
  return node && isElement(node) && node.namespaceURI === XSLT ? node.localName : undefined;
}

export function xsltChildren(parent: Element, name: string): Element[] {
  return parent.children.filter((child) => xsltName(child) === name);
}

/** The element and all below it, in document order. */
export function elementsIn(root: Element, found: Element[] = []): Element[] {
  found.push(root);
  for (let child = root.firstElementChild; child; child = child.nextElementSibling) elementsIn(child, found);
  return found;
}

export function isYes(value: string | null | undefined): boolean {
  return ['yes', 'true', '1'].includes(value?.trim() ?? '');
}

export function tokensOf(value: string | null | undefined): string[] {
  return value?.match(/\S+/g) ?? [];
}

export function isStatic(element: Element): boolean {
  return ['param', 'variable'].includes(xsltName(element) ?? '') && isYes(element.getAttribute('static'));
}

/** Reads a standard attribute such as `version`. On an element outside the XSLT namespace, that is `xsl:version`. */
export function standardAttribute(element: Element, name: string): string | null {
  return element.getAttributeNS(element.namespaceURI === XSLT ? null : XSLT, name);
}

export function inheritedAttribute(element: Element, name: string): string | undefined {
  for (let at: Element | null = element; at; at = at.parentElement) {
    // On xsl:output, `version` is the version of the output format, not of XSLT.
    const value = xsltName(at) === 'output' ? null : standardAttribute(at, name);
    if (value !== null) return value;
  }
  return undefined;
}

export function versionAt(element: Element): number {
  return Number(inheritedAttribute(element, 'version') ?? 3);
}

const outermostNamespaces: Namespaces = { xml: XML };
const namespacesByElement = new WeakMap<Element, Namespaces>();

/**
 * The namespaces in scope at an element. The result is cached and shared between elements, so do not change it, and
 * call this only once the element is in its tree.
 */
export function namespacesAt(element: Element | null): Namespaces {
  if (!element) return outermostNamespaces;
  let namespaces = namespacesByElement.get(element);
  if (namespaces) return namespaces;
  namespaces = namespacesAt(element.parentElement);
  for (const { namespaceURI, prefix, localName, value } of element.attributes) {
    if (namespaceURI === XMLNS) namespaces = { ...namespaces, [prefix ? localName : '']: value };
  }
  namespacesByElement.set(element, namespaces);
  return namespaces;
}

/** The `name` attribute as `Q{uri}local`. */
export function expandedNameOf(element: Element): string {
  return expandName(element.getAttribute('name') ?? '', namespacesAt(element));
}

export function baseUriAt(element: Element | null, moduleUri: string): string {
  if (!element) return moduleUri;
  const outer = baseUriAt(element.parentElement, moduleUri);
  const own = element.getAttributeNS(XML, 'base');
  return own !== null && URL.canParse(own, outer) ? new URL(own, outer).href : outer;
}

export function declareNamespace(element: Element, prefix: string, uri: string): void {
  element.setAttributeNS(XMLNS, prefix ? `xmlns:${prefix}` : 'xmlns', uri);
}

export type Attributes = Record<string, string | null | undefined>;

export function setAttributes(element: Element, attributes: Attributes): Element {
  for (const [name, value] of Object.entries(attributes)) if (value != null) element.setAttribute(name, value);
  return element;
}

/**
 * Creates an XSLT element for the caller to insert under `parent`. It takes the user's prefix for XSLT, or else an
 * unused one, so that it shadows none of their prefixes.
 */
export function createXslt(parent: Element, name: string, attributes: Attributes = {}): Element {
  const namespaces = namespacesAt(parent);
  const bound = Object.keys(namespaces).find((prefix) => namespaces[prefix] === XSLT);
  let prefix = bound ?? 'xsl';
  while (bound === undefined && prefix in namespaces) prefix += '_';
  const element = (parent.ownerDocument as Document).createElementNS(XSLT, prefix ? `${prefix}:${name}` : name);
  if (bound === undefined) declareNamespace(element, prefix, XSLT);
  return setAttributes(element, attributes);
}

/** Whether an element has any content other than the white space that XSLT strips. */
export function hasContent(element: Element): boolean {
  return element.childNodes.some((node) => isElement(node) || (isText(node) && isSignificant(node)));
}

export function isSignificant(text: Text): boolean {
  return !isBlank(text.data) || inheritedSpace(text.parentElement) === 'preserve';
}

/** The nearest `xml:space`. */
export function inheritedSpace(element: Element | null): string | undefined {
  for (let at = element; at; at = at.parentElement) {
    const space = at.getAttributeNS(XML, 'space');
    if (space !== null) return space;
  }
  return undefined;
}

export function contextAt(element: Element, moduleUri: string): StaticContext {
  return {
    namespaces: namespacesAt(element),
    defaultElementNamespace: inheritedAttribute(element, 'xpath-default-namespace') ?? '',
    baseUri: baseUriAt(element, moduleUri),
    isXPath1: versionAt(element) < 2,
  };
}

/** Makes an instruction's content one document node, whose string value then has nothing between its parts. */
export function contentAsOneNode(element: Element): void {
  if (!element.firstElementChild || (element.childNodes.length === 1 && xsltName(element.firstChild) === 'document'))
    return;
  const document = createXslt(element, 'document');
  document.append(...element.childNodes);
  element.append(document);
}

/** What a module imports and includes, whatever its `use-when` says. Each is absolute, or relative to the module's `uri`. */
export function moduleHrefs(root: Element, uri: string): string[] {
  return root.children
    .filter((child) => ['import', 'include'].includes(xsltName(child) ?? ''))
    .map((child) => {
      const [href, base] = [child.getAttribute('href') ?? '', baseUriAt(child, uri)];
      return base === uri ? href : absoluteUri(href, base);
    });
}
