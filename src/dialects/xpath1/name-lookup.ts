import { stringLiteral } from '../../xpath/ast';
import { expandName, localNameOf, type Namespaces, uriOf } from '../../xpath/names';
import type { Operand } from './operand';

/** An expression that looks up `name`, a QName given as a string, in `values`, whose keys are `Q{uri}local`. */
export function lookUpName(
  name: Operand,
  values: Map<string, string>,
  otherwise: string,
  namespaces: Namespaces,
  defaultUri: string,
): string {
  if (name.literal !== undefined) return values.get(expandName(name.literal, namespaces, defaultUri)) ?? otherwise;

  const entries = [...values].flatMap(([key, value]) => {
    const prefixes = Object.keys(namespaces).filter((prefix) => prefix !== '' && namespaces[prefix] === uriOf(key));
    const spellings = prefixes.map((prefix) => `${prefix}:${localNameOf(key)}`);
    if (key !== '' && uriOf(key) === defaultUri) spellings.push(localNameOf(key));
    return spellings.map((spelling) => `${stringLiteral(spelling)}: ${value}`);
  });
  return `(map{${entries.join(', ')}}(${name.asString()}), ${otherwise})[1]`;
}
