import type { Rewriter } from '../../xpath/ast';
import { XS } from '../../xpath/names';
import { toNumber } from './runtime/numbers';

/** Rewrites the literals and steps to which libxml2 gives another value than XPath 1.0 does. */
export const asLibxml2Evaluates: Rewriter = (node, _, text) => {
  if (node.kind === 'number') return numberLiteral(text);
  // The axis ends when it climbs back to a document's first child, which matters in a fragment with several.
  if (node.kind === 'step' && node.axis === 'preceding')
    return `${text}[parent::* or not(node()) or preceding-sibling::node()]`;
  return undefined;
};

/** libxml2 reads a literal as it reads any other number, and that can give a neighbour of the nearest double. */
function numberLiteral(literal: string): string | undefined {
  const value = toNumber(literal);
  return value === Number(literal) ? undefined : `Q{${XS}}double('${String(value).replace('Infinity', 'INF')}')`;
}
