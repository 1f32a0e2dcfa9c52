import type { Place } from '../../../problem';
import { namespacesAt, xsltName } from '../../../stylesheet/dom';
import { attributeXPath, codeOf, walkXPath } from '../../../stylesheet/expressions';
import type { Stylesheet } from '../../../stylesheet/model';
import { expandName, FN, uriOf } from '../../../xpath/names';
import { FUNCTIONS, INSTRUCTIONS } from '../xpath1/signatures';

const OTHER_ELEMENTS =
  'attribute-set decimal-format import include key namespace-alias otherwise output param preserve-space sort strip-space template when with-param';
const ELEMENTS = new Set([...INSTRUCTIONS, ...OTHER_ELEMENTS.split(' ')]);

/** Warns once of each element or function from after XSLT 1.0. SaxonJS runs them, but .NET would not. */
export function warnOfLaterXslt({ modules, places }: Stylesheet, warn: (message: string, place?: Place) => void): void {
  const named = new Set<string>();
  for (const element of modules.flatMap(({ root }) => codeOf(root))) {
    const found = (name: string): void => {
      if (!named.has(name)) warn(`${name} is not in XSLT 1.0, so .NET would not run it`, places.get(element));
      named.add(name);
    };
    const kind = xsltName(element);
    if (kind && !ELEMENTS.has(kind)) found(`xsl:${kind}`);
    walkXPath(attributeXPath(element), (node) => {
      if (node.kind !== 'call') return;
      const name = expandName(node.name, namespacesAt(element), FN);
      if (uriOf(name) === FN && !FUNCTIONS.has(name)) found(`${node.name}()`);
    });
  }
}
