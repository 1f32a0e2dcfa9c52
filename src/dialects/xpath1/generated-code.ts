import { COMPUTE } from '../../engine/runtime/vocabulary';
import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { ERR } from '../../xpath/names';

/** The name of a function in our XSLT libraries, or of a variable in generated code. */
export const ours = (localName: string): string => `Q{${OWN_NAMESPACES}exslt}${localName}`;

/** An expression that calls one of the dialect's `Computations`. */
export const compute = (name: string, ...args: string[]): string => `${COMPUTE}(${[`'${name}'`, ...args].join(', ')})`;

/** A node-set that fails if the run gets to it. The error stands in a predicate, so that no engine raises it sooner. */
export function raiseIfReached(code: string, message: string): string {
  return `(.[error(QName('${ERR}', '${code}'), ${stringLiteral(message)})])`;
}
