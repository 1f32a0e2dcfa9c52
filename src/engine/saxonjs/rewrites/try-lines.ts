import { temporary } from '../../../stylesheet/calls';
import { createXslt, isElement, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { keepOnLineOf } from '../../../stylesheet/serialize';
import { contentOf } from './wrapping';

const NOTHING = temporary('nothing');

/**
 * SaxonJS gives a caught error that has no line the line of the body of `xsl:try`. A body has a line only if it is a
 * single instruction or starts with a variable, and probes undo both. So this rewrite starts such a body with a
 * variable, on the line of its first instruction.
 */
export const tryLines: Rewrite = {
  stylesheet({ modules }) {
    for (const element of modules.flatMap(({ root }) => codeOf(root))) {
      const [first, second = null] = xsltName(element) === 'try' ? contentOf(element) : [];
      if (!first || !isElement(first) || xsltName(first) === 'catch') continue;
      if (xsltName(first) !== 'variable' && xsltName(second) !== 'catch') continue;
      const variable = createXslt(element, 'variable', { name: NOTHING.slice(1), select: '()' });
      // The engine drops a variable that nothing uses.
      first.before(variable, createXslt(element, 'sequence', { select: NOTHING }));
      keepOnLineOf(variable, first);
    }
  },
};
