import fs from 'node:fs';
import path from 'node:path';
import type { Element, Node } from 'slimdom';
import { isFile } from '../../../files';
import { syntaxOfResult } from '../../../questions/whole-run/result-nodes';
import { pathOfNode, treeOfResult } from '../../../questions/whole-run/result-tree';
import type { Result } from '../../../questions/whole-run/results';
import { charsetOf, iconv } from '../../../xml/encoding/charsets';
import { normalizeLineEnds } from '../../../xml/lines';
import { displayUri } from '../../../xml/read-bytes';
import { fileOf } from '../module-files';
import type { Offer, OfferedDocument } from './offer';
import { offeredUri } from './offered-inputs';

/** What may differ without a difference in the result tree. */
export interface Leeway {
  isIndented: boolean;
  hasIds: boolean;
}

/** What `generate-id()` gives in libxslt, in Xalan and XSLTC, and in Saxon. */
const GENERATED_ID = /id[mp]?\d+|N[\dA-F]{5,}|d\d+(?:[A-Za-z]+\d*)+/g;
const EXCERPT = 40;

/** Compares a copy's results, the principal one first, with those that the build has made. Serialization does not count. */
export function compareWithBuild(
  results: Result[],
  offer: Offer,
  leeway: Leeway,
): { checked: number; difference?: string } {
  let checked = 0;
  for (const own of results) {
    const real: Offer['result'] = own.uri ? { uri: own.uri } : offer.result;
    const text = real && textOfReal(real, real.encoding ?? own.encoding, offer.cwd);
    if (text === undefined) continue;
    checked++;
    const [ours, built] = comparable(own, { ...real, text }, leeway);
    const at = [...ours, undefined].findIndex((item, index) => item?.key !== built[index]?.key);
    if (at < 0) continue;
    const [one, other] = [ours[at], built[at]];
    const node = (one ?? other)?.node;
    const where = node ? `at ${pathOfNode(node) || '/'}` : `in line ${at + 1}`;
    const name = own.uri ? path.basename(displayUri(own.uri)) : 'the result';
    const [has, had] = excerpts(one?.shown, other?.shown);
    return { checked, difference: `${where} of ${name} it has ${has}, and the build has ${had}` };
  }
  return { checked };
}

/** A copy's result and the build's as items. The build's is read as the copy's would be, unless it was a tree. */
function comparable(
  own: Result,
  real: NonNullable<Offer['result']> & { text: string },
  leeway: Leeway,
): [Item[], Item[]] {
  const syntax = syntaxOfResult(own);
  const { text, isTree, lacksComments } = real;
  const theirs = isTree
    ? { text, method: 'xml' }
    : { ...own, text, method: own.method ?? (syntax === 'text' ? undefined : syntax) };
  const flat =
    syntax === 'text' && isTree ? { text: treeOfResult(theirs).root.textContent ?? '', method: 'text' } : theirs;
  const items = (result: Result): Item[] => {
    const kept = lacksComments && syntax !== 'text' ? result.text.replace(/<!--.*?-->/gs, '') : result.text;
    return itemsOf({ ...result, text: kept }, syntax === 'html', leeway);
  };
  return [items(own), items(flat)];
}

function textOfReal(
  { uri, text, base64 }: OfferedDocument,
  encoding: string | undefined,
  cwd: string,
): string | undefined {
  if (text !== undefined) return text;
  const file = uri && fileOf(offeredUri(uri, cwd));
  if (base64 === undefined && !(file && isFile(file))) return undefined;
  const bytes = base64 === undefined ? fs.readFileSync(file as string) : Buffer.from(base64, 'base64');
  return iconv().decode(bytes, (encoding && charsetOf(encoding)) || 'utf8');
}

interface Item {
  key: string;
  shown: string;
  node?: Node;
}

function itemsOf(result: Result, isHtml: boolean, { isIndented, hasIds }: Leeway): Item[] {
  const item = (shown: string, node?: Node): Item => ({
    key: hasIds ? shown.replace(GENERATED_ID, 'id') : shown,
    shown,
    node,
  });
  const lines = normalizeLineEnds(result.text);
  // The parser knows HTML's empty elements only in lower case.
  const text = isHtml ? lines.replace(/<\/?[\w:]+/g, (tag) => tag.toLowerCase()) : lines;
  if (syntaxOfResult(result) === 'text') {
    // A result document that only looks like text may have been indented as HTML.
    const isLoose = isIndented && result.method !== 'text';
    return text.split('\n').map((line) => item(isLoose ? line.trim() : line));
  }
  const spaced = (value: string, node: Node): string =>
    isHtml || isIndented || !node.parentElement ? value.replace(/[ \t\n]+/g, ' ').replace(/^ | $/g, '') : value;
  const walk = (node: Node): Item[] => {
    if (node.nodeType !== node.ELEMENT_NODE) {
      const value = spaced(node.nodeValue ?? '', node);
      if (node.nodeType === node.TEXT_NODE) return value === '' ? [] : [item(value, node)];
      return [item(`<${node.nodeName} ${value.replace(/\s*\?$/, '')}>`, node)];
    }
    const element = node as Element;
    if (namesEncoding(element)) return [];
    const attributes = element.attributes.map((each) => {
      const name = each.namespaceURI ? `{${each.namespaceURI}}${each.localName}` : each.localName;
      return item(`${name}="${isHtml ? htmlValue(each.name, each.value) : each.value}"`, each);
    });
    const name = (element.namespaceURI ? `{${element.namespaceURI}}` : '') + element.localName;
    return [
      item(`<${name}>`, node),
      ...attributes.sort((a, b) => (a.key < b.key ? -1 : 1)),
      ...node.childNodes.flatMap(walk),
      item(`</${name}>`, node),
    ];
  };
  return treeOfResult({ ...result, text }).root.childNodes.flatMap(walk);
}

/** A serializer adds such a `meta` element, or replaces it. */
function namesEncoding(element: Element): boolean {
  if (element.localName.toLowerCase() !== 'meta') return false;
  return element.hasAttribute('charset') || element.getAttribute('http-equiv')?.toLowerCase() === 'content-type';
}

/** A serializer may shorten a boolean attribute, and escape a URI. */
function htmlValue(name: string, value: string): string {
  if (value.toLowerCase() === name.toLowerCase()) return '';
  return value
    .trim()
    .replace(/(%[\dA-F]{2})+/gi, (escaped) => Buffer.from(escaped.replaceAll('%', ''), 'hex').toString());
}

/** Two texts from a little before where they part. */
function excerpts(...texts: (string | undefined)[]): string[] {
  const [one = '', other = ''] = texts;
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const start = Math.max(same - EXCERPT / 2, 0);
  return texts.map((text) =>
    text === undefined ? 'nothing' : JSON.stringify((start > 0 ? '…' : '') + text.slice(start, same + EXCERPT)),
  );
}
