import { type FunctionCall, literalArgument, onCalls, rewriteCalls, temporary } from '../../../stylesheet/calls';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { stringLiteral } from '../../../xpath/ast';
import { FN } from '../../../xpath/names';
import { each, lookUpService } from '../../runtime/lookup';
import type { Redirects } from './redirects';

const READERS = ['unparsed-text', 'unparsed-text-lines', 'unparsed-text-available'].map((name) => `Q{${FN}}${name}`);

/**
 * Rewrites `unparsed-text()`, its relatives and `json-doc()`, so that their URIs and encodings go through `Redirects`.
 */
export function textReaders(redirects: Redirects): Rewrite {
  const rewriter = (call: FunctionCall): string | undefined => {
    const takesEncoding = READERS.includes(call.name);
    const isReader = (takesEncoding || call.name === `Q{${FN}}json-doc`) && [1, 2].includes(call.args.length);
    return isReader ? textCall(call, takesEncoding, redirects) : undefined;
  };
  return {
    stylesheet: (stylesheet) => rewriteCalls(stylesheet, /json-doc|unparsed-text/, rewriter),
    expression: (context) => onCalls(context, rewriter),
    services: {
      textUri: lookUpService((href, base, encoding) => redirects.textUri(href, base, encoding)),
      textEncoding: lookUpService((encoding) => redirects.textEncoding(encoding)),
    },
  };
}

function textCall(call: FunctionCall, takesEncoding: boolean, redirects: Redirects): string | undefined {
  const { node, context } = call;
  const [href, second] = call.args as [string, string?];
  const hasEncoding = takesEncoding && second !== undefined;
  const encoding = hasEncoding ? literalArgument(call, 1) : '';
  const base = stringLiteral(context.baseUri);
  if (encoding === undefined) {
    if (call.isStatic) return undefined;
    const kept = temporary('encoding');
    const uri = each(href, 'textUri', base, `${kept}[1]||''`);
    return `(let ${kept}:=(${second})return ${node.name}(${uri},${each(kept, 'textEncoding')}))`;
  }
  const rest = hasEncoding ? [stringLiteral(redirects.textEncoding(encoding) ?? encoding)] : call.args.slice(1);
  const calling = (uri: string): string => `${node.name}(${[uri, ...rest].join(',')})`;
  const literal = literalArgument(call, 0);
  if (literal !== undefined) {
    return calling(stringLiteral(redirects.textUri(literal, context.baseUri, encoding) ?? literal));
  }
  return call.isStatic ? undefined : calling(each(href, 'textUri', base, stringLiteral(encoding)));
}
