import type { Element } from 'slimdom';
import { strippedBesideComments } from '../../stylesheet/comments';
import {
  baseUriAt,
  contentAsOneNode,
  createXslt,
  declareNamespace,
  inheritedSpace,
  isText,
  namespacesAt,
  tokensOf,
  xsltChildren,
  xsltName,
} from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { absoluteUri } from '../../xml/paths';
import { FN } from '../../xpath/names';

/** For each element that libxslt takes otherwise than the engines, the change that makes them agree. */
const ADJUSTMENTS: Record<string, (element: Element) => void> = {
  sort(sort) {
    // Without a language libxslt sorts by code point, whatever `case-order` says.
    if (sort.hasAttribute('lang')) return;
    sort.removeAttribute('case-order');
    sort.setAttribute('collation', `${FN}/collation/codepoint`);
  },
  'namespace-alias'(alias) {
    // libxslt changes the namespace of a name, and keeps its prefix.
    const [own = '', result = ''] = ['stylesheet-prefix', 'result-prefix'].map((name) =>
      alias.getAttribute(name)?.trim(),
    );
    const namespaces = namespacesAt(alias);
    const [from, to] = [namespaces[own], namespaces[result]];
    if (!from || !to || own === alias.prefix) return;
    declareNamespace(alias, own, to);
    declareNamespace(alias, `${own}_`, from);
    alias.setAttribute('stylesheet-prefix', `${own}_`);
    alias.setAttribute('result-prefix', own);
  },
};

export function adjustInstructions({ modules }: Stylesheet): void {
  for (const element of modules.flatMap(({ root }) => codeOf(root))) {
    const kind = xsltName(element) ?? '';
    if (Object.hasOwn(ADJUSTMENTS, kind)) ADJUSTMENTS[kind]?.(element);
    if (kind === 'text') continue;
    for (const text of element.childNodes.filter(isText)) {
      const stripped = strippedBesideComments(text);
      if (stripped && stripped !== text.data && inheritedSpace(element) !== 'preserve') text.data = stripped;
    }
  }
}

/** Makes each message its text alone, as xsltproc prints no markup. This must follow the check of XSLT 1.0's rules. */
export function messagesAsText({ modules }: Stylesheet): void {
  for (const message of modules.flatMap(({ root }) => codeOf(root))) {
    if (xsltName(message) !== 'message') continue;
    if (message.children.every((child) => ['text', 'value-of'].includes(xsltName(child) ?? ''))) continue;
    const text = createXslt(message, 'value-of');
    text.append(...message.childNodes);
    contentAsOneNode(message.appendChild(text));
  }
}

/** In libxslt, a namespace that a module excludes from results is also excluded in the modules that it includes. */
export function excludePrefixesInIncludes({ modules }: Stylesheet): void {
  const excludedBy = (root: Element): string[] => tokensOf(root.getAttribute('exclude-result-prefixes'));
  // A module comes before those that it includes.
  for (const { root, uri } of modules) {
    const own = namespacesAt(root);
    const uris = excludedBy(root).map((prefix) => own[prefix === '#default' ? '' : prefix]);
    for (const include of xsltChildren(root, 'include')) {
      const target = absoluteUri(include.getAttribute('href') ?? '', baseUriAt(include, uri));
      const included = modules.find((module) => module.uri === target)?.root;
      if (!included || !xsltName(included)) continue;
      const prefixes = Object.entries(namespacesAt(included)).flatMap(([prefix, each]) =>
        each && uris.includes(each) ? prefix || '#default' : [],
      );
      if (prefixes.length > 0)
        included.setAttribute(
          'exclude-result-prefixes',
          [...new Set([...excludedBy(included), ...prefixes])].join(' '),
        );
    }
  }
}
