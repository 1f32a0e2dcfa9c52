import type { FunctionCall } from '../../stylesheet/calls';
import { onCalls, rewriteCalls } from '../../stylesheet/calls';
import type { Rewrite } from '../../stylesheet/rewrite';
import { OWN_NAMESPACES } from '../../stylesheet/rewrite';
import { localNameOf } from '../../xpath/names';
import { availability } from './availability';
import { declaredFunctions } from './declared-functions';

/** A function that other XSLT 1.0 processors have, and that we implement in XSLT. */
interface ExtensionFunction {
  arities: number[];
  /** The local name of our function, which is also the name of the file in this folder that declares it. */
  implementation: string;
  /** XPath that stands in for it where our modules are missing: in a static expression, or typed at a stop. */
  inline(args: string[]): string;
}

export const EXSL = 'http://exslt.org/common';
export const ours = (name: string): string => `Q{${OWN_NAMESPACES}exslt}${name}`;

/** By `Q{uri}name`. */
const FUNCTIONS: Record<string, ExtensionFunction> = {
  [`Q{${EXSL}}node-set`]: { arities: [1], implementation: 'node-set', inline: ([value]) => `(${value})` },
};

/** Provides the functions of the table on every engine, unless the stylesheet declares them itself. */
export function extensionFunctions(): Rewrite {
  const entries = Object.entries(FUNCTIONS);
  const admitted = availability({
    functions: Object.fromEntries(entries.map(([name, { arities }]) => [name, arities])),
  });
  const mention = new RegExp(entries.map(([name]) => localNameOf(name)).join('|'));
  let declared: string[] = [];
  let included: string[] = [];
  const providedFor = ({ name, args }: FunctionCall): ExtensionFunction | undefined =>
    FUNCTIONS[name]?.arities.includes(args.length) && !declared.includes(name) ? FUNCTIONS[name] : undefined;

  return {
    stylesheet(stylesheet, context) {
      admitted.stylesheet(stylesheet, context);
      declared = [...declaredFunctions(stylesheet)].filter((name) => name in FUNCTIONS).concat(declared);
      const used = new Set<string>();
      rewriteCalls(stylesheet, mention, (call) => {
        const provided = providedFor(call);
        if (!provided || call.isStatic) return provided?.inline(call.args);
        used.add(provided.implementation);
        return `${ours(provided.implementation)}(${call.args})`;
      });
      for (const name of used) context.addLibrary('dialects', 'extensions', `${name}.xsl`);
      included = [...new Set([...included, ...used])];
    },
    expression(context) {
      const admit = admitted.expression(context);
      const provide = onCalls(context, (call) => {
        const provided = providedFor(call);
        const isIncluded = provided && included.includes(provided.implementation);
        return isIncluded ? `${ours(provided.implementation)}(${call.args})` : provided?.inline(call.args);
      });
      return (...parts) => admit(...parts) ?? provide(...parts);
    },
    memory: {
      save: () => [declared, included],
      restore(saved) {
        [declared, included] = saved as [string[], string[]];
      },
    },
    isPureFunction: (name) => entries.some(([, { implementation }]) => name === ours(implementation)),
  };
}
