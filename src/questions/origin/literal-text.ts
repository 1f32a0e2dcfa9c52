import type { Element, Text } from 'slimdom';
import { ARRAYS } from '../../engine/runtime/notation';
import { actionFor, BRANCHES, isPart } from '../../instrument/instructions';
import { TableBuilder } from '../../instrument/table-builder';
import { textPlace } from '../../instrument/text-place';
import type { Place } from '../../problem';
import { createXslt, isBlank, isElement, isSignificant, isText, xsltName } from '../../stylesheet/dom';
import { codeOf, textXPath } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';

const HOLD_INSTRUCTIONS = new Set([...BRANCHES, 'template', 'function', 'param', 'with-param']);

/**
 * Wraps literal text in `xsl:text`, so that it gets a probe and a place of its own. Returns the new elements. One that
 * holds a text value template comes with the place that its probe has in the real program.
 */
export function wrapLiteralText({ modules, places }: Stylesheet): Map<Element, Place | undefined> {
  const builder = new TableBuilder(places, () => false, ARRAYS);
  for (const { root } of modules) root.normalize();
  const texts = modules
    .flatMap(({ root }) => codeOf(root))
    .flatMap((parent) => parent.childNodes.filter(isText).filter((text) => isWritten(text, parent)))
    .map((text) => ({
      text,
      place: textPlace(text, builder, Math.max(0, text.data.search(/\S/)), 0),
      real: textXPath(text) && textPlace(text, builder),
    }));
  return new Map(
    texts.map(({ text, place, real }) => {
      const element = createXslt(text.parentElement as Element, 'text');
      text.replaceWith(element);
      element.append(text);
      places.set(element, { ...place, endLine: place.line });
      return [element, real];
    }),
  );
}

/**
 * Whether a text node is literal output. XSLT strips white space next to the parts of an instruction, such as
 * `xsl:param` or `xsl:sort`, whatever `xml:space` says.
 */
function isWritten(text: Text, parent: Element): boolean {
  if (xsltName(parent) === 'text' || !isSignificant(text)) return false;
  if (!isBlank(text.data)) return true;
  const next = text.nextSibling;
  const holdsInstructions = ['body', 'loop'].includes(actionFor(parent)) || HOLD_INSTRUCTIONS.has(parent.localName);
  return holdsInstructions && !(next && isElement(next) && isPart(next));
}
