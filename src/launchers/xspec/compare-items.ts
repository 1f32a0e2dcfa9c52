import { type Element, type Node, serializeToWellFormedString } from 'slimdom';
import { indentedXml } from '../../program/given-module';
import { brief } from '../../questions/explain/words';
import { pathOfNode } from '../../questions/whole-run/result-tree';
import { isBlank, isElement, isText } from '../../stylesheet/dom';
import { xspecName } from './suite';

/** Where the result in XSpec's report first differs from what is expected. */
export interface ItemDifference {
  path: string;
  expected: string;
  actual: string;
  /** The node of the result that differs, or the one that lacks something. */
  node?: Node;
}

/** What XSpec takes for any value. */
const ANYTHING = '...';
const EXCERPT = 40;

/** The items that a `result` or an `expect` of the report holds as nodes. Atomic values stand in its `select`. */
const wrapperOf = (report: Element): Element | undefined =>
  report.children.find(({ localName }) => localName === 'content-wrap');

/** The report is indented, and has the white space of the items in `x:ws`. */
const contentOf = (parent: Element | undefined): Node[] =>
  parent?.childNodes.filter((node) => !isText(node) || !isBlank(node.data)) ?? [];

const isSpace = (node: Node): boolean => isElement(node) && xspecName(node) === 'ws';

export function itemsAsText(report: Element): string {
  const wrapper = wrapperOf(report);
  if (!wrapper) return report.getAttribute('select') ?? '';
  return contentOf(wrapper)
    .map((node) => (isElement(node) ? indentedXml(node).trim() : serializeToWellFormedString(node)))
    .join('\n');
}

export function firstItemDifference(expected: Element, actual: Element): ItemDifference | undefined {
  const [wanted, got] = [wrapperOf(expected), wrapperOf(actual)];
  const whole = (report: Element): string => {
    const [first] = contentOf(wrapperOf(report));
    const select = report.getAttribute('select') ?? '';
    return first
      ? `${select.includes('document-node') ? 'a document with ' : ''}${described(first)}`
      : brief(select, 100);
  };
  const inside = wanted && got && inContent(wanted, got, '');
  if (inside || expected.getAttribute('select') === actual.getAttribute('select')) return inside;
  return { path: '', expected: whole(expected), actual: whole(actual), node: contentOf(got)[0] };
}

function inContent(expected: Element, actual: Element, path: string): ItemDifference | undefined {
  const [wanted, got] = [contentOf(expected), contentOf(actual)];
  if (path && wanted.length === 1 && wanted[0]?.nodeValue === ANYTHING) return undefined;
  for (let at = 0; at < Math.max(wanted.length, got.length); at++) {
    const [one, other] = [wanted[at], got[at]];
    if (!one || !other)
      return {
        path: path || '/',
        expected: one ? described(one) : 'nothing more',
        actual: other ? described(other) : 'nothing more',
        node: other ?? (path ? actual : undefined),
      };
    const step = isSpace(other) ? '/text()' : pathOfNode(other).slice(pathOfNode(actual).length);
    const difference = inNode(one, other, path + step.replace(/^\/text\(\).*/, '/text()'));
    if (difference) return difference;
  }
  return undefined;
}

function inNode(expected: Node, actual: Node, path: string): ItemDifference | undefined {
  if (isText(expected) && expected.data === ANYTHING) return undefined;
  const different = { path, expected: described(expected), actual: described(actual), node: actual };
  if (expected.nodeType !== actual.nodeType || isSpace(expected) !== isSpace(actual)) return different;
  if (!isElement(expected) || !isElement(actual) || isSpace(expected)) {
    const [one, other] = [expected.textContent ?? '', actual.textContent ?? ''];
    if (!isElement(expected) && expected.nodeName !== actual.nodeName) return different;
    if (one === other || one === ANYTHING) return undefined;
    let same = 0;
    while (one[same] === other[same]) same++;
    return { path, expected: excerpt(one, same), actual: excerpt(other, same), node: actual };
  }
  if (expected.localName !== actual.localName) return different;
  if (expected.namespaceURI !== actual.namespaceURI) {
    const inNamespace = (element: Element): string =>
      `${described(element)} in ${element.namespaceURI ?? 'no namespace'}`;
    return { ...different, expected: inNamespace(expected), actual: inNamespace(actual) };
  }
  for (const { namespaceURI, localName, name } of [...expected.attributes, ...actual.attributes]) {
    const [one, other] = [expected, actual].map((each) => each.getAttributeNodeNS(namespaceURI, localName));
    if (one && other && (one.value === other.value || one.value === ANYTHING)) continue;
    const [wanted, got] = [one, other].map((each) => (each ? excerpt(each.value, 0) : 'no such attribute')) as [
      string,
      string,
    ];
    return { path: `${path}/@${name}`, expected: wanted, actual: got, node: other ?? actual };
  }
  return inContent(expected, actual, path);
}

function described(node: Node): string {
  if (isText(node) || isSpace(node)) return excerpt(node.textContent ?? '', 0);
  return isElement(node) ? `<${node.nodeName}>` : brief(serializeToWellFormedString(node));
}

function excerpt(text: string, at: number): string {
  const [start, end] = [Math.max(at - EXCERPT, 0), at + EXCERPT];
  return JSON.stringify(`${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`);
}
