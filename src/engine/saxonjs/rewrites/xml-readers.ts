import { type FunctionCall, literalArgument, onCalls, rewriteCalls, temporary } from '../../../stylesheet/calls';
import { baseUriAt, xsltName } from '../../../stylesheet/dom';
import { codeOf } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import type { Rewrite } from '../../../stylesheet/rewrite';
import { absoluteUri } from '../../../xml';
import { stringLiteral } from '../../../xpath/ast';
import { FN } from '../../../xpath/names';
import { escapeValueTemplate, valueTemplateAsExpression } from '../../../xpath/value-template';
import { each, lookUpService } from '../../runtime/lookup';
import type { Redirects } from './redirects';

const ARITIES = new Map([
  [`Q{${FN}}doc`, [1]],
  [`Q{${FN}}doc-available`, [1]],
  [`Q{${FN}}document`, [1, 2]],
]);

/**
 * Rewrites `doc()` and the other ways to read XML so that their URIs go through the catalogs, and a document has the
 * URI of its file. An argument that needs no change reaches the function as the very same item.
 */
export function xmlReaders(redirects: Redirects): Rewrite {
  const rewriter = (call: FunctionCall): string | undefined =>
    ARITIES.get(call.name)?.includes(call.args.length) ? xmlCall(call, redirects) : undefined;
  return {
    stylesheet(stylesheet) {
      rewriteCalls(stylesheet, /doc/, rewriter);
      rewriteInstructions(stylesheet, redirects);
    },
    expression: (context) => onCalls(context, rewriter),
    memory: redirects.memory,
    services: {
      xmlUri: lookUpService((href, base) => redirects.xmlUri(href, base)),
      // An expression that the user typed runs without a base URI, so its URIs must be absolute.
      absoluteXmlUri: lookUpService((href, base) => redirects.xmlUri(href, base) ?? absoluteUri(href, base)),
      file: (uri) => redirects.contentOf(uri),
    },
  };
}

function xmlCall(call: FunctionCall, redirects: Redirects): string | undefined {
  const { node, context } = call;
  const [hrefs, baseNode] = call.args as [string, string?];
  const literal = baseNode === undefined && !call.isTyped ? literalArgument(call, 0) : undefined;
  if (literal !== undefined) {
    const uri = redirects.xmlUri(literal, context.baseUri);
    return uri && `${node.name}(${stringLiteral(uri)})`;
  }
  if (call.isStatic || call.startsPattern) return undefined;
  const staticBase = stringLiteral(context.baseUri);
  const service = call.isTyped ? 'absoluteXmlUri' : 'xmlUri';
  if (baseNode === undefined) {
    // The array hides the item's type, or the branch that a string never takes would be a static error.
    const base = call.name.endsWith('}document')
      ? `if(. instance of node())then base-uri([.]?1)||''else${staticBase}`
      : staticBase;
    const uris = each(hrefs, service, base);
    // In an expression that the user typed, SaxonJS's document() wants a base URI even for an absolute URI.
    return call.isTyped && call.name.endsWith('}document') ? `((${uris})!doc(.)|())` : `${node.name}(${uris})`;
  }
  const kept = temporary('base');
  const base = `${kept}[1][. instance of node()]!base-uri()||''`;
  return `(let ${kept}:=(${baseNode})return ${node.name}(${each(hrefs, service, base)},${kept}))`;
}

function rewriteInstructions({ modules }: Stylesheet, redirects: Redirects): void {
  for (const { root, uri } of modules) {
    for (const element of codeOf(root)) {
      const kind = xsltName(element);
      const href = kind === 'source-document' ? element.getAttribute('href') : null;
      const sources = kind === 'merge-source' ? element.getAttribute('for-each-source') : null;
      if (href === null && sources === null) continue;
      const base = baseUriAt(element, uri);
      if (sources !== null) element.setAttribute('for-each-source', each(sources, 'xmlUri', stringLiteral(base)));
      else if (href?.includes('{')) {
        const computed = valueTemplateAsExpression(href);
        if (computed) element.setAttribute('href', `{${each(computed, 'xmlUri', stringLiteral(base))}}`);
      } else {
        const target = redirects.xmlUri(href as string, base);
        if (target) element.setAttribute('href', escapeValueTemplate(target));
      }
    }
  }
}
