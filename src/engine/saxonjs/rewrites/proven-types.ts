import type { Element } from 'slimdom';
import { isYes, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { declaredType, isSubtype, StaticTypes } from './static-types';

/**
 * SaxonJS skips the check of a template's `as` where it can prove the type, and a probe in the body spoils that proof.
 * The check then loses `disable-output-escaping`. So where that is used, each `as` that the engine would prove goes.
 */
export const provenTypes: Rewrite = {
  stylesheet(stylesheet) {
    const code = stylesheet.modules.flatMap(({ root }) => codeOf(root));
    if (!code.some((element) => isYes(element.getAttribute('disable-output-escaping')))) return;
    const types = new StaticTypes(stylesheet);
    const isProven = (template: Element): boolean => {
      const required = declaredType(template);
      return required !== undefined && isSubtype(types.ofContent(template), required);
    };
    const proven = code.filter((element) => xsltName(element) === 'template' && isProven(element));
    for (const template of proven) template.removeAttribute('as');
  },
};
