import { expandedNameOf, xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';

/** The `Q{uri}name`s of the stylesheet's own functions, which win over what we provide. */
export function declaredFunctions({ declarations }: Stylesheet): Set<string> {
  const functions = declarations.filter(({ element }) => xsltName(element) === 'function');
  return new Set(functions.map(({ element }) => expandedNameOf(element)));
}
