import type { Element } from 'slimdom';
import { xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { XML } from '../../../xpath/names';
import { isWrappable, wrap } from './wrapping';

/**
 * SaxonJS ignores `xml:base` on an instruction that has a variable or a template's parameter as a sibling. Probes add
 * such siblings, so an instruction that had none is wrapped in an `xsl:if`, where it keeps its `xml:base`.
 */
export const instructionBases: Rewrite = {
  stylesheet({ modules }) {
    const based = modules.flatMap(({ root }) => codeOf(root)).filter((element) => element.hasAttributeNS(XML, 'base'));
    for (const element of based) if (isWrappable(element) && !hasBindingBeside(element)) wrap([element], 'true()');
  },
};

function hasBindingBeside(instruction: Element): boolean {
  const parent = instruction.parentElement as Element;
  const bindings = xsltName(parent) === 'template' ? ['variable', 'param'] : ['variable'];
  return parent.children.some((sibling) => bindings.includes(xsltName(sibling) ?? ''));
}
