import { type FunctionCall, onCalls, rewriteCalls } from '../../stylesheet/calls';
import type { Rewrite } from '../../stylesheet/rewrite';
import { EXSLT } from '../namespaces';
import { ours } from '../xpath1/generated-code';
import { availability } from './availability';
import { declaredFunctions } from './declared-functions';

export const NODE_SET = `Q{${EXSLT.exsl}}node-set`;

/** Provides `exsl:node-set` where no dialect does, unless the stylesheet declares that function itself. */
export function exslNodeSet(): Rewrite {
  const admitted = availability({ functions: { [NODE_SET]: [1] } });
  let isDeclared = false;
  let isIncluded = false;
  const isProvided = ({ name, args }: FunctionCall): boolean => name === NODE_SET && args.length === 1 && !isDeclared;
  // Without our library, as in a static expression, only nodes are given as they are.
  const provide = (call: FunctionCall, hasLibrary: boolean): string =>
    `${hasLibrary ? ours('node-set') : ''}(${call.args})`;

  return {
    stylesheet(stylesheet, context) {
      admitted.stylesheet(stylesheet, context);
      isDeclared ||= declaredFunctions(stylesheet).has(NODE_SET);
      rewriteCalls(stylesheet, /node-set/, (call) => {
        if (!isProvided(call)) return undefined;
        if (!call.isStatic) context.addLibrary('dialects', 'extensions', 'node-set.xsl');
        isIncluded ||= !call.isStatic;
        return provide(call, !call.isStatic);
      });
    },
    expression(context, locals) {
      const admit = admitted.expression(context, locals);
      const replace = onCalls(context, (call) => (isProvided(call) ? provide(call, isIncluded) : undefined));
      return (...parts) => admit(...parts) ?? replace(...parts);
    },
    memory: {
      save: () => [isDeclared, isIncluded],
      restore(saved) {
        [isDeclared, isIncluded] = saved as [boolean, boolean];
      },
    },
    isPureFunction: (name) => name === ours('node-set'),
  };
}
