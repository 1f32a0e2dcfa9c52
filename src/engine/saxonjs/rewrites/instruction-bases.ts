import type { Element } from 'slimdom';
import { createXslt, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { XML } from '../../../xpath/names';

/** The instructions that may stand in an `xsl:if`. */
const INSTRUCTIONS = new Set(
  'analyze-string apply-imports apply-templates assert attribute break call-template choose comment copy copy-of document element evaluate for-each for-each-group fork if iterate map map-entry merge message namespace next-iteration next-match number perform-sort processing-instruction result-document sequence source-document text try value-of where-populated'.split(
    ' ',
  ),
);

/**
 * SaxonJS ignores `xml:base` on an instruction that has a variable or a template's parameter for a sibling. Probes add
 * such siblings, so an instruction that has none of its own is put a level deeper.
 */
export const instructionBases: Rewrite = {
  stylesheet({ modules }) {
    for (const element of modules.flatMap(({ root }) => codeOf(root))) {
      if (!element.hasAttributeNS(XML, 'base') || !hasHeededBase(element)) continue;
      const wrapper = createXslt(element.parentElement as Element, 'if', { test: 'true()' });
      element.replaceWith(wrapper);
      wrapper.append(element);
    }
  },
};

function hasHeededBase(element: Element): boolean {
  const parent = element.parentElement as Element;
  const [name, parentName = ''] = [xsltName(element), xsltName(parent)];
  if ((name !== undefined && !INSTRUCTIONS.has(name)) || ['attribute-set', 'fork'].includes(parentName)) return false;
  const bindings = parentName === 'template' ? ['variable', 'param'] : ['variable'];
  return !parent.children.some((sibling) => bindings.includes(xsltName(sibling) ?? ''));
}
