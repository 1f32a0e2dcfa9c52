import { stringLiteral } from '../../../xpath/ast';
import { expandName, localNameOf, type Namespaces, uriOf } from '../../../xpath/names';
import { asString } from './conversions';
import type { Typed } from './scope';

/** An expression that looks up `name`, a QName given as a string, in `values`, whose keys are `Q{uri}local`. */
export function lookUpName(
  name: Typed,
  values: Map<string, string>,
  otherwise: string,
  namespaces: Namespaces,
  defaultUri: string,
): string {
  const literal = /^'([^']*)'$|^"([^"]*)"$/.exec(name.text);
  if (literal) return values.get(expandName(literal[1] ?? literal[2] ?? '', namespaces, defaultUri)) ?? otherwise;

  const entries = [...values].flatMap(([key, value]) => {
    const prefixes = Object.keys(namespaces).filter((prefix) => prefix !== '' && namespaces[prefix] === uriOf(key));
    const spellings = prefixes.map((prefix) => `${prefix}:${localNameOf(key)}`);
    if (key !== '' && uriOf(key) === defaultUri) spellings.push(localNameOf(key));
    return spellings.map((spelling) => `${stringLiteral(spelling)}: ${value}`);
  });
  return `(map{${entries.join(', ')}}(${asString(name)}), ${otherwise})[1]`;
}
