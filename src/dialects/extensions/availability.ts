import { type FunctionCall, literalArgument, onCalls, rewriteCalls, temporary } from '../../stylesheet/calls';
import type { Rewrite } from '../../stylesheet/rewrite';
import { stringLiteral } from '../../xpath/ast';
import { expandName, FN, localNameOf, type Namespaces, uriOf } from '../../xpath/names';

/** What a rewrite provides, by `Q{uri}name`. */
export interface Provided {
  /** With their arities. */
  functions?: Record<string, number[]>;
  elements?: string[];
}

/**
 * Makes `function-available` and `element-available` admit to more than the engine has, also in `use-when` and for
 * computed names. All other names are still the engine's to answer, so several of these can apply in turn.
 */
export function availability({
  functions = {},
  elements = [],
}: Provided): Required<Pick<Rewrite, 'stylesheet' | 'expression'>> {
  const rewriter = (call: FunctionCall): string | undefined => {
    if (call.name === `Q{${FN}}function-available` && [1, 2].includes(call.args.length)) return admit(call, functions);
    if (call.name !== `Q{${FN}}element-available` || call.args.length !== 1) return undefined;
    return admit(call, Object.fromEntries(elements.map((name) => [name, []])));
  };
  return {
    stylesheet: (stylesheet) => rewriteCalls(stylesheet, /(function|element)-available/, rewriter),
    expression: (context) => onCalls(context, rewriter),
  };
}

function admit(call: FunctionCall, provided: Record<string, number[]>): string | undefined {
  const { namespaces } = call.context;
  const [name, arity] = call.args;
  const literal = literalArgument(call, 0);
  if (literal !== undefined) {
    const arities = provided[expandName(literal, namespaces)];
    return arities && (arity === undefined ? 'true()' : `((${arity})=(${arities}))`);
  }
  const [keptName, keptArity] = [temporary('name'), temporary('arity')];
  const tests = Object.entries(provided).flatMap(([expanded, arities]) => {
    const spellings = spellingsOf(expanded, namespaces).map(stringLiteral);
    const test = `normalize-space(${keptName}[1])=(${spellings})`;
    return spellings.length === 0 ? [] : arity === undefined ? test : `${test}and ${keptArity}=(${arities})`;
  });
  if (tests.length === 0) return undefined;
  const bindings = `${keptName}:=(${name})${arity === undefined ? '' : `,${keptArity}:=(${arity})`}`;
  const engine = `${call.node.name}(${keptName}${arity === undefined ? '' : `,${keptArity}`})`;
  return `(let ${bindings}return ${tests.join('or ')}or ${engine})`;
}

/** None where the namespace is not in scope, so that other stylesheets stay as they are. */
function spellingsOf(name: string, namespaces: Namespaces): string[] {
  const prefixes = Object.keys(namespaces).filter((prefix) => prefix !== '' && namespaces[prefix] === uriOf(name));
  return prefixes.length === 0 ? [] : [name, ...prefixes.map((prefix) => `${prefix}:${localNameOf(name)}`)];
}
