import type { Element } from 'slimdom';
import { createXslt, elementsIn, expandedNameOf, namespacesAt, tokensOf, xsltName } from '../../stylesheet/dom';
import { addDeclaration, removeDeclarations, type Stylesheet } from '../../stylesheet/model';
import { outputElements } from '../../stylesheet/output-definitions';
import { expandName, XSLT } from '../../xpath/names';
import { DEFAULT_FORMAT, type DecimalFormat } from '../xpath1/decimal-format';

/** An XSLT 1.0 processor runs every module as version 1.0, whatever it claims to be. */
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

/**
 * The processors of XSLT 1.0 write HTML 4, and check neither `standalone` nor `version`. BizTalk's mapper sets it to 1.0 for HTML too.
 * Call this after `letLastWin`.
 */
export function relaxOutput(stylesheet: Stylesheet): void {
  const outputs = outputElements(stylesheet).filter((output) => !output.hasAttribute('name'));
  const having = (name: string): Element | undefined => outputs.find((output) => output.hasAttribute(name));
  const method = having('method')?.getAttribute('method')?.trim();
  const version = having('version')?.getAttribute('version')?.trim();
  if (having('omit-xml-declaration')?.getAttribute('omit-xml-declaration') === 'yes')
    having('standalone')?.removeAttribute('standalone');
  if (method === 'html' || version !== '1.1') having('version')?.removeAttribute('version');
  if ((method ?? 'html') !== 'html' || having('html-version') || Number(version) >= 5) return;
  const { root } = stylesheet.modules[0];
  addDeclaration(stylesheet, createXslt(root, 'output', { 'html-version': '4.0' }));
}

/** Takes the decimal formats out of the stylesheet, as the dialect formats numbers and the engine's checks are stricter. */
export function takeDecimalFormats(stylesheet: Stylesheet): Map<string, DecimalFormat> {
  const formats = new Map<string, DecimalFormat>();
  const isFormat = (element: Element): boolean => xsltName(element) === 'decimal-format';
  for (const element of stylesheet.declarations.map((each) => each.element).filter(isFormat)) {
    formats.set(element.hasAttribute('name') ? expandedNameOf(element) : '', symbolsOf(element));
  }
  removeDeclarations(stylesheet, isFormat);
  return formats;
}

function symbolsOf(element: Element): DecimalFormat {
  const symbols = Object.entries(DEFAULT_FORMAT).map(([name, usual]) => [name, element.getAttribute(name) ?? usual]);
  return Object.fromEntries(symbols);
}
