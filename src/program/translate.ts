import { dbg } from '../engine/runtime/vocabulary';
import { Key } from '../instrument/reach';
import { OWN_NAMESPACES, type Rewrite } from '../stylesheet/rewrite';
import { type Expression, freeVariables, type Rewriter, rewrite, stringLiteral } from '../xpath/ast';
import { expandName, FN, localNameOf, type Namespaces, standardFunction, uriOf } from '../xpath/names';
import { parseXPath } from '../xpath/parser';
import type { StaticContext } from '../xpath/static-context';
import { compatibilityMode } from './compatibility-mode';

/** An expression that `xsl:evaluate` can run, with all that it cannot see turned into variables. */
export interface Translation {
  body: string;
  /** By `Q{uri}name`. Ours are named after what they stand for, such as `dbg:position`. */
  variables: string[];
  usesFocus: boolean;
}

export const STYLESHEET = dbg('stylesheet');

/** Stands for a call of `current-merge-group` with a source name. */
export const GROUP_OF_SOURCE = dbg('merge-group-of-source');

const READS_FOCUS = ['context', 'step', 'root', 'call', 'functionRef'];
const FOCUS_FUNCTIONS = ['position', 'last'];
const FRAME_FUNCTIONS = [
  'current',
  'current-group',
  'current-grouping-key',
  'current-merge-group',
  'current-merge-key',
];

/** Nothing if it is not XPath. `functions` holds the keys of the stylesheet's own, and `locals` the variables in scope. */
export function translate(
  source: string,
  context: StaticContext,
  functions: Pick<Set<string>, 'has'>,
  rewrites: Rewrite[],
  locals: string[],
): Translation | undefined {
  const { namespaces } = context;
  let body = source;
  let tree = parseXPath(body);
  const apply = (rewriter: Rewriter): void => {
    if (!tree) return;
    body = rewrite(body, tree, rewriter);
    tree = parseXPath(body);
  };
  for (const rewrite of rewrites) if (rewrite.expression) apply(rewrite.expression(context, locals));
  if (context.isXPath1) apply(compatibilityMode(namespaces));
  if (!tree) return undefined;
  const outer = inOuterFocus(tree);
  const usesFocus = [...outer].some(
    (node) => READS_FOCUS.includes(node.kind) || (node.kind === 'lookup' && node.isUnary),
  );
  apply(stylesheetAccess(namespaces, functions, outer));
  if (!tree) return undefined;
  const variables = [...freeVariables(tree, (name) => expandName(name, namespaces))];
  return { body, usesFocus, variables: variables.filter((name) => name !== STYLESHEET) };
}

function stylesheetAccess(
  namespaces: Namespaces,
  functions: Pick<Set<string>, 'has'>,
  outer: Set<Expression>,
): Rewriter {
  return (node, parts) => {
    if (node.kind !== 'call' && node.kind !== 'functionRef') return undefined;
    const name = expandName(node.name, namespaces, FN);
    const arity = node.kind === 'call' ? parts.length : node.arity;
    if (functions.has(Key.function(name, arity)) || uriOf(name).startsWith(OWN_NAMESPACES)) {
      const lookUp = `$${STYLESHEET}?function(QName(${stringLiteral(uriOf(name))}, '${localNameOf(name)}'), ${arity})`;
      return node.kind === 'call' ? `${lookUp}(${parts.join(', ')})` : lookUp;
    }
    const standard = (node.kind === 'call' && standardFunction(node.name, namespaces)) || '';
    const [first, second, third = 'root(.)'] = parts;
    if (
      arity === 0 &&
      (FRAME_FUNCTIONS.includes(standard) || (FOCUS_FUNCTIONS.includes(standard) && outer.has(node)))
    ) {
      return `$${dbg(standard)}`;
    }
    if (standard === 'current-merge-group' && arity === 1) return `$${GROUP_OF_SOURCE}`;
    if (standard === 'regex-group' && arity === 1) return `string(subsequence($${dbg(standard)}, (${first}) + 1, 1))`;
    if (standard === 'function-lookup' && arity === 2) return `$${STYLESHEET}?function(${first}, ${second})`;
    if (standard === 'key' && (arity === 2 || arity === 3)) {
      return `$${STYLESHEET}?key(${expanded(first, namespaces)}, ${second}, ${third})`;
    }
    // SaxonJS has no decimal formats inside xsl:evaluate, not even the default one.
    if (standard === 'format-number' && (arity === 2 || arity === 3)) {
      return `$${STYLESHEET}?format-number(${first}, ${second}, ${arity === 3 ? expanded(third, namespaces) : '()'})`;
    }
    if (standard.startsWith('accumulator-') && arity === 1) {
      return `$${STYLESHEET}?${standard}(${expanded(first, namespaces)}, .)`;
    }
    return undefined;
  };
}

/** An expression for a lexical name with its prefix resolved here, as the runtime does not know the user's prefixes. */
function expanded(name: string | undefined, namespaces: Namespaces): string {
  const uris = Object.entries(namespaces).map(([prefix, uri]) => `'${prefix}:': ${stringLiteral(uri)}`);
  const uri = `map { ${uris.join(', ')} }(substring-before(., ':') || ':')`;
  const resolved = `'Q{' || ${uri} || '}' || substring-after(., ':')`;
  return `(string((${name})) ! (if (contains(., ':') and not(starts-with(., 'Q{'))) then ${resolved} else .))`;
}

/** The parts of an expression that have the focus of the whole. */
export function inOuterFocus(node: Expression, found = new Set<Expression>()): Set<Expression> {
  found.add(node);
  if (node.kind === 'inlineFunction' || node.kind === 'root') return found;
  const movesFocus = node.kind === 'filter' || (node.kind === 'binary' && ['/', '//', '!'].includes(node.operator));
  for (const child of movesFocus ? node.children.slice(0, 1) : node.children) inOuterFocus(child, found);
  return found;
}
