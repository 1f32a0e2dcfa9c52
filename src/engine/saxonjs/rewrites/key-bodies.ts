import { xsltName } from '../../../stylesheet/dom';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { contentOf, wrap } from './wrapping';

/**
 * SaxonJS runs only the first instruction in an `xsl:key`, unless that is a variable: then it runs all. Probes put a
 * variable first, so the later instructions go into an `xsl:if` that is never true, where they are still compiled.
 */
export const keyBodies: Rewrite = {
  stylesheet({ modules }) {
    for (const key of modules.flatMap(({ root }) => root.children)) {
      const [first = null, ...later] = xsltName(key) === 'key' ? contentOf(key) : [];
      if (later.length > 0 && xsltName(first) !== 'variable') wrap(later, 'false()');
    }
  },
};
