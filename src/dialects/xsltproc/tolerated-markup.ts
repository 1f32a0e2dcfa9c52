import type { Element, Node } from 'slimdom';
import {
  expandedNameOf,
  hasContent,
  isElement,
  isSignificant,
  isText,
  namespacesAt,
  tokensOf,
  xsltChildren,
  xsltName,
} from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import { removeDeclarations, type Stylesheet } from '../../stylesheet/model';
import { expandName, XSLT } from '../../xpath/names';
import { ELEMENTS } from '../xslt1/elements';

/** Reports a fault of `element`, or of something in it, that xsltproc passes over. */
export type Tolerate = (fault: string, element: Element) => void;

/** The attributes whose other values xsltproc takes for the default. */
const VALUES: Record<string, RegExp> = {
  'sort order': /^(ascending|descending)$|\{/,
  'sort data-type': /^(text|number)$|\{/,
  'sort case-order': /^(upper|lower)-first$|\{/,
  'output method': /^(xml|html|text)$|:/,
  'template priority': /^\s*-?(\d+\.?\d*|\.\d+)\s*$/,
  'text disable-output-escaping': /^(yes|no)$/,
  'value-of disable-output-escaping': /^(yes|no)$/,
};

const ON_LITERAL_ELEMENTS = ['version', 'exclude-result-prefixes', 'extension-element-prefixes', 'use-attribute-sets'];

const isContent = (node: Node): boolean => isElement(node) || (isText(node) && isSignificant(node));

/** For each element, the children that xsltproc does not look at. */
const IGNORED_CHILDREN: Record<string, (content: Node[], element: Element) => Node[]> = {
  choose(content) {
    const afterWhens = content.findIndex((node) => xsltName(node) !== 'when');
    return afterWhens <= 0
      ? []
      : content.slice(afterWhens + (xsltName(content[afterWhens] ?? null) === 'otherwise' ? 1 : 0));
  },
  'call-template': (content) => content.filter((node) => xsltName(node) !== 'with-param'),
  'apply-templates'(content) {
    const foreign = content.findIndex((node) => isElement(node) && !xsltName(node));
    return content.filter(
      (node, at) => (foreign >= 0 && at >= foreign) || !['with-param', 'sort'].includes(xsltName(node) ?? ''),
    );
  },
  template(content) {
    const lastParam = content.findLastIndex((node) => xsltName(node) === 'param');
    return content.slice(0, Math.max(lastParam, 0)).filter(isText);
  },
  'with-param': (content, element) => (element.hasAttribute('select') ? content : []),
  variable: (content) => content.filter((node) => xsltName(node) === 'attribute'),
  ...Object.fromEntries(
    ['value-of', 'copy-of', 'apply-imports', 'number', 'sort'].map((name) => [name, (content: Node[]) => content]),
  ),
};

/** Takes out the invalid markup that xsltproc passes over, so that the engine compiles what xsltproc runs. */
export function dropToleratedMarkup(
  stylesheet: Stylesheet,
  isInstruction: (element: Element) => boolean,
  tolerate: Tolerate,
): void {
  const { modules, declarations } = stylesheet;
  dropRepeatedParams(stylesheet, tolerate);
  const sets = new Set(
    declarations
      .filter(({ element }) => xsltName(element) === 'attribute-set')
      .map(({ element }) => expandedNameOf(element)),
  );
  for (const { root } of modules) {
    if (xsltName(root) && !root.hasAttribute('version')) {
      tolerate('The stylesheet has no version', root);
      root.setAttribute('version', '1.0');
    }
    for (const element of [root, ...codeOf(root)]) {
      if (!root.contains(element)) continue;
      const kind = xsltName(element);
      if (kind && !ELEMENTS.has(kind)) {
        if (element.parentElement !== root && !isInstruction(element))
          element.replaceWith(...xsltChildren(element, 'fallback').flatMap((each) => each.childNodes));
        continue;
      }
      dropAttributes(element, sets, tolerate);
      dropChildren(element, tolerate);
    }
  }
}

function dropAttributes(element: Element, attributeSets: Set<string>, tolerate: Tolerate): void {
  const kind = xsltName(element);
  const namespaces = namespacesAt(element);
  for (const attribute of [...element.attributes]) {
    const { namespaceURI, localName, name, value } = attribute;
    if (namespaceURI !== (kind ? null : XSLT)) continue;
    const keepOnly = (isValid: (token: string) => boolean, fault: string): void => {
      for (const token of tokensOf(value).filter((each) => !isValid(each)))
        tolerate(`${name} names ${token}, ${fault}`, element);
      attribute.value = tokensOf(value).filter(isValid).join(' ');
    };
    const needsMatch = kind === 'template' && ['mode', 'priority'].includes(name) && !element.hasAttribute('match');
    const fault = !(kind ? ELEMENTS.get(kind) : ON_LITERAL_ELEMENTS)?.includes(localName)
      ? `<${element.nodeName}> has no attribute "${name}" in XSLT 1.0`
      : needsMatch
        ? `A template without "match" may have no "${name}"`
        : VALUES[`${kind} ${name}`]?.test(value) === false && `"${value}" is no value for "${name}"`;
    if (fault) {
      tolerate(fault, element);
      element.removeAttributeNode(attribute);
    } else if (localName === 'use-attribute-sets') {
      keepOnly((token) => attributeSets.has(expandName(token, namespaces)), 'which is not declared');
    } else if (localName === 'exclude-result-prefixes') {
      keepOnly((token) => Boolean(namespaces[token === '#default' ? '' : token]), 'which is no prefix here');
    }
  }
}

function dropChildren(element: Element, tolerate: Tolerate): void {
  const kind = xsltName(element) ?? '';
  if (!hasContent(element)) return;
  const ignored = Object.hasOwn(IGNORED_CHILDREN, kind)
    ? IGNORED_CHILDREN[kind]?.(element.childNodes.filter(isContent), element)
    : [];
  for (const node of ignored ?? []) {
    const what = isElement(node) ? `<${node.nodeName}>` : 'Text';
    tolerate(`${what} is not allowed at this place in <${element.nodeName}>`, isElement(node) ? node : element);
    element.removeChild(node);
  }
  const given = xsltChildren(element, 'with-param');
  for (const [index, param] of given.entries()) {
    if (!given.slice(index + 1).some((later) => expandedNameOf(later) === expandedNameOf(param))) continue;
    tolerate(`The parameter $${param.getAttribute('name')} is passed again below`, param);
    param.remove();
  }
}

/** Of two global parameters with one name and precedence, xsltproc takes the first. */
function dropRepeatedParams(stylesheet: Stylesheet, tolerate: Tolerate): void {
  const first = new Map<string, Element>();
  const repeated = new Set<Element>();
  for (const { element, precedence } of stylesheet.declarations) {
    if (xsltName(element) !== 'param') continue;
    const key = `${precedence} ${expandedNameOf(element)}`;
    if ((first.get(key) ?? element) === element) first.set(key, element);
    else repeated.add(element);
  }
  for (const element of repeated)
    tolerate(`The parameter $${element.getAttribute('name')} is declared a second time`, element);
  removeDeclarations(stylesheet, (element) => repeated.has(element));
}
