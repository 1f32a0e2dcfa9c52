import { xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import { keepInferredType } from '../../../stylesheet/inferred-types';
import type { Rewrite } from '../../../stylesheet/rewrite';

const HAS_MEMBER_TYPES = /(map|array|function)\s*\(\s*[^\s*]/;

/**
 * SaxonJS lets whatever it infers to be a map pass for `map(xs:string, xs:double)`, and likewise arrays and functions.
 * If it cannot infer that, it checks the members and signatures as they are, and refuses what it ought to convert.
 */
export const memberTypes: Rewrite = {
  stylesheet({ modules }) {
    for (const element of modules.flatMap(({ root }) => codeOf(root))) {
      if (xsltName(element) && HAS_MEMBER_TYPES.test(element.getAttribute('as') ?? '')) keepInferredType(element);
    }
  },
};
