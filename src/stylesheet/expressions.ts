import type { Attr, Element, Text } from 'slimdom';
import { type Expression, type Rewriter, rewrite, walk } from '../xpath/ast';
import { XMLNS, XSLT } from '../xpath/names';
import { parseXPath } from '../xpath/parser';
import { parseValueTemplate } from '../xpath/value-template';
import { inheritedAttribute, isText, isYes, namespacesAt, standardAttribute, tokensOf, xsltName } from './dom';
import type { Stylesheet } from './model';

export type Syntax = 'expression' | 'pattern' | 'template';

/** An attribute or text node that holds XPath. */
export interface XPathHolder {
  node: Attr | Text;
  syntax: Syntax;
  source: string;
  /** The parsed expressions. A value template can have several, and there are none if the syntax is wrong. */
  trees: Expression[];
}

const set = (names: string): Set<string> => new Set(names.split(' '));
const EXPRESSIONS = set(
  'select test use value key group-by group-adjacent initial-value xpath context-item with-params namespace-context for-each-item for-each-source',
);
const PATTERNS = set('match count from group-starting-with group-ending-with');
const SORT_TEMPLATES = set('lang order collation stable case-order data-type');
const TEMPLATES: Record<string, Set<string>> = {
  'analyze-string': set('regex flags'),
  assert: set('error-code'),
  attribute: set('name namespace separator'),
  element: set('name namespace'),
  evaluate: set('base-uri schema-aware'),
  'for-each-group': set('collation'),
  'merge-key': SORT_TEMPLATES,
  message: set('terminate error-code'),
  namespace: set('name'),
  number: set('format lang letter-value ordinal start-at grouping-separator grouping-size'),
  'processing-instruction': set('name'),
  'result-document': set(
    'format href allow-duplicate-names build-tree byte-order-mark cdata-section-elements doctype-public doctype-system encoding escape-uri-attributes html-version include-content-type indent item-separator json-node-output-method media-type method normalization-form omit-xml-declaration output-version parameter-document standalone suppress-indentation undeclare-prefixes',
  ),
  sort: SORT_TEMPLATES,
  'source-document': set('href'),
  'value-of': set('separator'),
};

function syntaxOf(element: Element, attribute: Attr): Syntax | undefined {
  const name = xsltName(element);
  if (name === undefined) return [XSLT, XMLNS].includes(attribute.namespaceURI ?? '') ? undefined : 'template';
  if (attribute.namespaceURI !== null) return undefined;
  if (EXPRESSIONS.has(attribute.localName)) return 'expression';
  if (PATTERNS.has(attribute.localName)) return 'pattern';
  return Object.hasOwn(TEMPLATES, name) && TEMPLATES[name]?.has(attribute.localName) ? 'template' : undefined;
}

const parsed = new WeakMap<Attr | Text, XPathHolder>();

function parsedAs(node: Attr | Text, syntax: Syntax, source: string): XPathHolder {
  const trees = syntax === 'template' ? parseValueTemplate(source) : parseXPath(source);
  return { node, syntax, source, trees: [trees ?? []].flat() };
}

function holder(node: Attr | Text, syntax: Syntax): XPathHolder {
  const source = node.nodeValue ?? '';
  let known = parsed.get(node);
  if (known?.source !== source) {
    known = parsedAs(node, syntax, source);
    parsed.set(node, known);
  }
  return known;
}

export function attributeXPath(element: Element): XPathHolder[] {
  const holders: XPathHolder[] = [];
  for (const attribute of element.attributes) {
    const syntax = syntaxOf(element, attribute);
    if (syntax && (syntax !== 'template' || attribute.value.includes('{'))) holders.push(holder(attribute, syntax));
  }
  return holders;
}

/** The text as a text value template, if it is one. */
export function textXPath(text: Text): XPathHolder | undefined {
  const expands = text.data.includes('{') && isYes(inheritedAttribute(text.parentElement as Element, 'expand-text'));
  return expands ? holder(text, 'template') : undefined;
}

/** The XPath in an element's attributes and its own text. */
export function xpathIn(element: Element): XPathHolder[] {
  const holders = attributeXPath(element);
  for (let node = element.firstChild; node; node = node.nextSibling) {
    const inText = isText(node) && textXPath(node);
    if (inText) holders.push(inText);
  }
  return holders;
}

/** Whether an element's attributes or its own text match. This is much quicker than finding its XPath. */
export function mentions(element: Element, pattern: RegExp): boolean {
  for (const { value } of element.attributes) if (pattern.test(value)) return true;
  for (let node = element.firstChild; node; node = node.nextSibling)
    if (isText(node) && pattern.test(node.data)) return true;
  return false;
}

export function walkXPath(holders: XPathHolder[], visit: (node: Expression) => void): void {
  for (const { trees } of holders) for (const tree of trees) walk(tree, visit);
}

const written = new WeakMap<Attr | Text, string>();

/** An attribute's value before any rewriting, to show to the user. */
export function asWritten(element: Element, name: string): string | null {
  const attribute = element.getAttributeNode(name);
  return attribute && (written.get(attribute) ?? attribute.value);
}

const writtenNames = new WeakMap<Element, string>();

/** Notes that a rewrite has put `replacement` in the place of an element that the user wrote. */
export function standsFor(replacement: Element, original: Element): void {
  writtenNames.set(replacement, nameAsWritten(original));
}

/** Gives `replacement` the attributes, content and place of `original`, and returns it for the caller to insert. */
export function renamed(original: Element, replacement: Element, places: Stylesheet['places']): Element {
  for (const attribute of [...original.attributes])
    replacement.setAttributeNodeNS(original.removeAttributeNode(attribute));
  replacement.append(...original.childNodes);
  const place = places.get(original);
  if (place) places.set(replacement, place);
  standsFor(replacement, original);
  return replacement;
}

/** An element's name to show to the user. The prefix of XSLT is always `xsl`. */
export function nameAsWritten(element: Element): string {
  return writtenNames.get(element) ?? (xsltName(element) ? `xsl:${element.localName}` : element.nodeName);
}

/** The XPath of an attribute or text before any rewriting. */
export function holderAsWritten(current: XPathHolder): XPathHolder {
  const source = written.get(current.node);
  return source === undefined ? current : parsedAs(current.node, current.syntax, source);
}

export function rewriteXPath({ node, source, trees }: XPathHolder, rewriter: Rewriter): void {
  let text = '';
  let offset = 0;
  for (const tree of trees) {
    text += source.slice(offset, tree.start) + rewrite(source, tree, rewriter);
    offset = tree.end;
  }
  text += source.slice(offset);
  if (text === source) return;
  if (!written.has(node)) written.set(node, source);
  node.nodeValue = text;
}

export function isExtensionInstruction(element: Element): boolean {
  if (element.namespaceURI === XSLT) return false;
  for (let at: Element | null = element; at; at = at.parentElement) {
    for (const prefix of tokensOf(standardAttribute(at, 'extension-element-prefixes'))) {
      if (namespacesAt(at)[prefix === '#default' ? '' : prefix] === element.namespaceURI) return true;
    }
  }
  return false;
}

/** The XSLT declarations of a module and all their descendants. Top-level data and documentation are left out. */
export function codeOf(root: Element): Element[] {
  const code: Element[] = [];
  const add = (element: Element): void => {
    code.push(element);
    for (let child = element.firstElementChild; child; child = child.nextElementSibling) add(child);
  };
  for (const declaration of root.children) if (declaration.namespaceURI === XSLT) add(declaration);
  return code;
}
