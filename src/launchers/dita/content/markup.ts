import querystring from 'node:querystring';
import type { Element } from 'slimdom';
import { tokensOf } from '../../../stylesheet/dom';
import { absoluteUri, fileToUri } from '../../../xml';
import { toPath } from '../toolkit-files';

const TOPICS = ['topic', 'concept', 'task', 'reference', 'glossentry', 'glossgroup', 'troubleshooting'];

export const attributeText = (element: Element | undefined, name: string): string =>
  element?.getAttribute(name)?.trim() ?? '';

/** Whether an element is of a type such as `topic/xref`. Where no grammar has given it a class, its name decides. */
export function isOfType(element: Element, type: string): boolean {
  if (element.hasAttribute('class')) return tokensOf(element.getAttribute('class')).includes(type);
  return type === 'topic/topic' ? TOPICS.includes(element.nodeName) : type.endsWith(`/${element.nodeName}`);
}

/** The element and those around it, from the root down. */
export function lineageOf(element: Element): Element[] {
  return element.parentElement ? [...lineageOf(element.parentElement), element] : [element];
}

/** An element's text as a reader sees it. */
export const shownTextOf = (element: Element | undefined): string =>
  (element?.textContent ?? '').replace(/\s+/g, ' ').trim();

export const hasNoContent = (element: Element): boolean =>
  shownTextOf(element) === '' && element.children.every(({ nodeName }) => nodeName.startsWith('ditaval-'));

/** A start tag with the first of these attributes that the element has. */
export function tagWith(element: Element, ...names: string[]): string {
  const name = names.find((each) => element.hasAttribute(each));
  return `<${element.nodeName}${name ? ` ${name}="${element.getAttribute(name)}"` : ''}>`;
}

/** A file, and the ids of a topic and of an element in it, as far as a reference gives them. */
export interface Address {
  file: string;
  ids: string[];
}

/** There is none for a URI that is not a file's. */
export function addressOf(reference: string, from: string): Address | undefined {
  const [href = '', fragment = ''] = reference.split('#');
  const file = href ? toPath(absoluteUri(href, fileToUri(from))) : from;
  return file === undefined
    ? undefined
    : {
        file,
        ids: fragment
          .split('/')
          .filter(Boolean)
          .map((id) => querystring.unescape(id)),
      };
}
