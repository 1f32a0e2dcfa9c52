import type { Element } from 'slimdom';
import { createXslt, hasContent, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';

/** For each instruction whose defaults differ between SaxonJS and .NET, what makes it do as in .NET. */
const ADJUSTMENTS: Record<string, (element: Element) => void> = {
  sort(sort) {
    if (!sort.hasAttribute('select') && !hasContent(sort)) sort.setAttribute('select', '.');
    // With a language the engine collates, as .NET always does.
    if (!sort.hasAttribute('lang') && !sort.hasAttribute('collation')) sort.setAttribute('lang', 'en');
  },
  number(number) {
    // In version 1.0, SaxonJS writes only the first of the levels.
    if (number.getAttribute('level')?.trim() === 'multiple') number.setAttribute('version', '3.0');
  },
  // Where xsl:copy-of adds to the content of these three, SaxonJS would keep only its first item.
  attribute(attribute) {
    if (attribute.firstElementChild && !attribute.hasAttribute('separator')) attribute.setAttribute('separator', '');
  },
  comment: contentAsOneNode,
  'processing-instruction': contentAsOneNode,
};

export function adjustInstructions({ modules }: Stylesheet): void {
  for (const element of modules.flatMap(({ root }) => codeOf(root))) ADJUSTMENTS[xsltName(element) ?? '']?.(element);
}

function contentAsOneNode(element: Element): void {
  if (!element.firstElementChild) return;
  const document = createXslt(element, 'document');
  document.append(...element.childNodes);
  element.append(document);
}
