import type { Element } from 'slimdom';
import type { Call, Expression, Rewriter } from '../xpath/ast';
import { expandName, FN } from '../xpath/names';
import type { StaticContext } from '../xpath/static-context';
import { contextAt, isStatic } from './dom';
import { codeOf, mentions, rewriteXPath, type XPathHolder, xpathIn } from './expressions';
import type { Stylesheet } from './model';

/** A function call, in a stylesheet or in an expression that the user typed at a stop. */
export interface FunctionCall {
  /** The function's name, as `Q{uri}local`. */
  name: string;
  node: Call;
  /** The arguments' text, already rewritten. */
  args: string[];
  context: StaticContext;
  isTyped: boolean;
  /** Whether the call is in `use-when` or a static variable, where neither our libraries nor the host can be called. */
  isStatic: boolean;
  /** Whether the call starts a pattern, where only literals and variables may be its arguments. */
  startsPattern: boolean;
}

/** Returns new text for a call, or undefined to keep it. */
export type CallRewriter = (call: FunctionCall) => string | undefined;

/** Rewrites the function calls in all modules. XPath whose text does not match `mention` is skipped. */
export function rewriteCalls(stylesheet: Stylesheet, mention: RegExp, rewriter: CallRewriter): void {
  for (const { root, uri } of stylesheet.modules) {
    for (const element of codeOf(root).filter((each) => mentions(each, mention))) {
      for (const holder of xpathIn(element)) {
        if (!mention.test(holder.source)) continue;
        rewriteXPath(holder, onCalls(contextAt(element, uri), rewriter, { element, holder }));
      }
    }
  }
}

/**
 * Makes a `Rewriter` that hands each function call to `rewriter`, except partial applications. `home` is where the
 * XPath stands in a stylesheet; a typed expression (see `Rewrite.expression`) has none.
 */
export function onCalls(
  context: StaticContext,
  rewriter: CallRewriter,
  home?: { element: Element; holder: XPathHolder },
): Rewriter {
  const starts = home ? patternStarts(home.holder) : [];
  const where = { context, isTyped: !home, isStatic: home !== undefined && isStatic(home.element) };
  return (node, args) => {
    if (node.kind !== 'call' || node.children.some(({ kind }) => kind === 'placeholder')) return undefined;
    const name = expandName(node.name, context.namespaces, FN);
    return rewriter({ name, node, args, ...where, startsPattern: starts.includes(node) });
  };
}

/** The value of an argument that is a string literal. */
export function literalArgument({ node }: FunctionCall, index: number): string | undefined {
  const argument = node.children[index];
  return argument?.kind === 'string' ? argument.value : undefined;
}

/** A reference to a variable in our own namespace, in which a rewrite can keep an argument that it needs twice. */
export const temporary = (name: string): string => `$Q{urn:xslt-dap:rewrite}${name}`;

function patternStarts({ syntax, trees }: XPathHolder): Expression[] {
  const startsOf = (node: Expression): Expression[] => {
    if (node.kind === 'call') return [node];
    return (node.kind === 'filter' ? node.children.slice(0, 1) : node.children).flatMap(startsOf);
  };
  return syntax === 'pattern' ? trees.flatMap(startsOf) : [];
}
