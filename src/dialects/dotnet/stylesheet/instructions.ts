import type { Element } from 'slimdom';
import { createXslt, hasContent, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';

/** For each instruction whose defaults differ between SaxonJS and .NET, the change that makes it behave as in .NET. */
const ADJUSTMENTS: Record<string, (element: Element) => void> = {
  sort(sort) {
    if (!sort.hasAttribute('select') && !hasContent(sort)) sort.setAttribute('select', '.');
    // .NET always sorts by a language's collation; SaxonJS does so only when it is given a language.
    if (!sort.hasAttribute('lang') && !sort.hasAttribute('collation')) sort.setAttribute('lang', 'en');
  },
  number(number) {
    // In version 1.0, SaxonJS writes only the first of the levels.
    if (number.getAttribute('level')?.trim() === 'multiple') number.setAttribute('version', '3.0');
  },
  // In an attribute, comment or processing instruction, SaxonJS would keep only the first item from xsl:copy-of.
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
