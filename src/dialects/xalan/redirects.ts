import { codeOf, isExtensionInstruction } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { outputElements } from '../../stylesheet/output-definitions';
import { REDIRECT } from '../namespaces';
import type { DialectServices } from '../xslt1/dialect';

export const REDIRECT_WRITES = REDIRECT.map((uri) => `Q{${uri}}write`);

/** Gives each `redirect:write` the attributes of `exsl:document`: its file, and those of the stylesheet's `xsl:output`. */
export function prepareRedirects(stylesheet: Stylesheet, warn: DialectServices['note']): void {
  const outputs = outputElements(stylesheet).flatMap(({ attributes }) =>
    attributes.filter(({ namespaceURI }) => namespaceURI === null),
  );
  for (const element of stylesheet.modules.flatMap(({ root }) => codeOf(root))) {
    if (!REDIRECT.includes(element.namespaceURI ?? '') || !isExtensionInstruction(element)) continue;
    if (element.localName === 'open' || /^(true|yes)$/.test(element.getAttribute('append') ?? ''))
      warn(
        `Xalan adds to the file of this ${element.nodeName}. Here each write replaces it`,
        stylesheet.places.get(element),
      );
    if (element.localName !== 'write') {
      element.remove();
      continue;
    }
    const select = element.getAttribute('select');
    if (select !== null) element.setAttribute('file', `{${select}}`);
    for (const name of ['select', 'append', 'mkdirs']) element.removeAttribute(name);
    for (const { name, value } of outputs)
      if (name !== 'html-version') element.setAttribute(name, value.replace(/[{}]/g, '$&$&'));
  }
}
