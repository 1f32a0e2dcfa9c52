import { createXslt, isElement, isSignificant, isText, xsltName } from '../../../stylesheet/dom';
import type { Rewrite } from '../../../stylesheet/rewrite';

/**
 * Of the instructions in an `xsl:key`, SaxonJS runs only the first, or all if that is a variable. Probes start with a
 * variable, so the later instructions are switched off, and stay only to be checked.
 */
export const keyBodies: Rewrite = {
  stylesheet({ declarations }) {
    for (const key of new Set(declarations.map(({ element }) => element))) {
      if (xsltName(key) !== 'key') continue;
      const [first = null, ...later] = key.childNodes.filter(
        (node) => isElement(node) || (isText(node) && isSignificant(node)),
      );
      if (later.length === 0 || xsltName(first) === 'variable') continue;
      key.appendChild(createXslt(key, 'if', { test: 'false()' })).append(...later);
    }
  },
};
