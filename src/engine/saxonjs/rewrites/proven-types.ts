import type { Element } from 'slimdom';
import { isYes, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { declaredType, isSubtype, StaticTypes } from './static-types';

/**
 * SaxonJS skips the check of a template's `as` where it can prove the type, but a probe in the body spoils that proof,
 * and the check loses `disable-output-escaping`. So in a stylesheet that uses that attribute, this rewrite removes each
 * template's `as` that the engine would have proved.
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
