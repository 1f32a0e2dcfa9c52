import type { Element } from 'slimdom';
import { expandedNameOf, xsltChildren, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import type { SideEffects } from '../../xslt1/side-effects';

/**
 * Reorders the arguments of `xsl:call-template` that have side effects. .NET computes only the arguments that the
 * template declares, in the order of its parameters.
 */
export function orderArguments({ declarations, modules }: Stylesheet, effects: SideEffects): void {
  const templates = declarations.map(({ element }) => element).filter((each) => xsltName(each) === 'template');
  const byName = new Map(templates.map((each) => [expandedNameOf(each), each]));
  for (const call of modules.flatMap(({ root }) => codeOf(root))) {
    const callee = xsltName(call) === 'call-template' && byName.get(expandedNameOf(call));
    if (!callee) continue;
    const params = xsltChildren(callee, 'param').map(expandedNameOf);
    const rank = (argument: Element): number => params.indexOf(expandedNameOf(argument));
    const written = xsltChildren(call, 'with-param').filter((argument) => effects.in(argument));
    const wanted = written.filter((argument) => rank(argument) >= 0).sort((a, b) => rank(a) - rank(b));
    if (written.every((argument, index) => argument === wanted[index])) continue;
    for (const argument of written) argument.remove();
    call.append(...wanted);
  }
}
