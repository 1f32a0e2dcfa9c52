import { namespacesAt, versionAt } from '../../stylesheet/dom';
import { attributeXPath, codeOf, walkXPath } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { expandName, uriOf } from '../../xpath/names';
import { MSXSL } from './scripts/model';

/**
 * Whether the stylesheet is XSLT 1.0 and uses an element or a function of `msxsl:`. The namespace declaration alone
 * proves nothing, because Visual Studio puts it in every file.
 */
export function isForDotnet({ modules }: Stylesheet): boolean {
  if (versionAt(modules[0].root) >= 2) return false;
  return modules.some(({ root }) => {
    let uses = root.children.some(({ namespaceURI }) => namespaceURI === MSXSL);
    for (const element of codeOf(root)) {
      const namespaces = namespacesAt(element);
      if (!Object.values(namespaces).includes(MSXSL)) continue;
      walkXPath(attributeXPath(element), (node) => {
        if (node.kind === 'call' && uriOf(expandName(node.name, namespaces)) === MSXSL) uses = true;
      });
    }
    return uses;
  });
}
