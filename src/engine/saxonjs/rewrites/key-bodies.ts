import { xsltName } from '../../../stylesheet/dom';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { contentOf, wrap } from './wrapping';

/**
 * Of the instructions in an `xsl:key`, SaxonJS runs only the first, or all if that is a variable. Probes start with a
 * variable, so the later instructions are switched off, and stay only to be checked.
 */
export const keyBodies: Rewrite = {
  stylesheet({ modules }) {
    for (const key of modules.flatMap(({ root }) => root.children)) {
      const [first = null, ...later] = xsltName(key) === 'key' ? contentOf(key) : [];
      if (later.length > 0 && xsltName(first) !== 'variable') wrap(later, 'false()');
    }
  },
};
