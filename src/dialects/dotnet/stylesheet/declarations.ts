import type { Element } from 'slimdom';
import { elementsIn, expandedNameOf, namespacesAt, tokensOf, xsltName } from '../../../stylesheet/dom';
import type { Stylesheet } from '../../../stylesheet/model';
import { expandName, XSLT } from '../../../xpath/names';
import { DEFAULT_FORMAT, type DecimalFormat } from '../runtime/format-number';

/** .NET runs every module as XSLT 1.0, whatever it claims to be. */
export function treatAsVersion1({ modules }: Stylesheet): void {
  for (const { root } of modules) {
    if (xsltName(root) && root.hasAttribute('version')) root.setAttribute('version', '1.0');
    for (const element of elementsIn(root)) {
      const version = element.getAttributeNodeNS(XSLT, 'version');
      if (version) version.value = '1.0';
    }
  }
}

/** Where declarations of one precedence disagree, XSLT 1.0 lets the last win. Later versions call that an error. */
export function letLastWin({ declarations }: Stylesheet): void {
  const settled = new Set<string>();
  const isNew = (key: string): boolean => settled.size < settled.add(key).size;
  for (const element of new Set(declarations.map((each) => each.element).reverse())) {
    const kind = xsltName(element);
    if (kind === 'output' && !element.hasAttribute('name')) {
      for (const { name, namespaceURI } of [...element.attributes]) {
        if (namespaceURI === null && name !== 'cdata-section-elements' && !isNew(name)) element.removeAttribute(name);
      }
    } else if ((kind === 'strip-space' || kind === 'preserve-space') && element.hasAttribute('elements')) {
      const tests = tokensOf(element.getAttribute('elements'));
      const remaining = tests.filter((test) => isNew(expandName(test, namespacesAt(element))));
      element.setAttribute('elements', remaining.join(' '));
    }
  }
}

export function decimalFormats({ declarations }: Stylesheet): Map<string, DecimalFormat> {
  const formats = new Map<string, DecimalFormat>();
  for (const { element } of declarations) {
    if (xsltName(element) !== 'decimal-format') continue;
    formats.set(element.hasAttribute('name') ? expandedNameOf(element) : '', symbolsOf(element));
  }
  return formats;
}

function symbolsOf(element: Element): DecimalFormat {
  const symbols = Object.entries(DEFAULT_FORMAT).map(([name, usual]) => [name, element.getAttribute(name) ?? usual]);
  return Object.fromEntries(symbols);
}
