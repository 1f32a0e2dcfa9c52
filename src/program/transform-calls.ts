import { dbg, START_PASS } from '../engine/runtime/vocabulary';
import { contextAt, isStatic } from '../stylesheet/dom';
import { codeOf, rewriteXPath, xpathIn } from '../stylesheet/expressions';
import type { Rewrite } from '../stylesheet/rewrite';
import { stringLiteral } from '../xpath/ast';
import { expandName, FN } from '../xpath/names';

const TRANSFORM = `Q{${FN}}transform`;
const OPTIONS = `$${dbg('options')}`;

/**
 * Sends the options of each call of `fn:transform` through runtime/start-pass.xsl, so that the pass is read and compiled
 * as any other stylesheet is. The call itself stays where it is, because the engine uses its static context.
 */
export const transformCalls: Rewrite = {
  stylesheet({ modules }, { addLibrary }) {
    for (const { root, uri } of modules) {
      for (const element of codeOf(root).filter((each) => !isStatic(each))) {
        for (const holder of xpathIn(element).filter(({ source }) => source.includes('transform'))) {
          const { namespaces, baseUri } = contextAt(element, uri);
          rewriteXPath(holder, (node, [options = '?']) => {
            if (node.kind !== 'call' && node.kind !== 'functionRef') return undefined;
            const arity = node.kind === 'call' ? node.children.length : node.arity;
            if (arity !== 1 || expandName(node.name, namespaces, FN) !== TRANSFORM) return undefined;
            addLibrary('engine', 'runtime', 'start-pass.xsl');
            // The instrumenter puts the calling frame in place of the last argument.
            const call = (value: string): string =>
              `${TRANSFORM}(${START_PASS}(${value},${stringLiteral(baseUri)},()))`;
            return options.trim() === '?' ? `(function(${OPTIONS}){${call(OPTIONS)}})` : call(options);
          });
        }
      }
    }
  },
  isPureFunction: (name) => name === START_PASS,
};
