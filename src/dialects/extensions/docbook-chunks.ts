import { elementsIn, xsltName } from '../../stylesheet/dom';
import { attributeXPath, rewriteXPath } from '../../stylesheet/expressions';
import type { Rewrite } from '../../stylesheet/rewrite';

const SAXON_TEST = "element-available('saxon:output')";

/**
 * DocBook leaves `base.dir` out of a chunk's name if it finds `exsl:document` but no `saxon:output`, counting on a
 * nested document being relative to the outer one. But it writes the inner ones first. xsltproc gets past this by
 * having both, and so we take the same branch.
 */
export function docbookChunks(): Rewrite {
  return {
    stylesheet({ declarations }) {
      for (const { element } of declarations) {
        if (xsltName(element) !== 'template' || element.getAttribute('name') !== 'make-relative-filename') continue;
        for (const holder of elementsIn(element).flatMap(attributeXPath)) {
          rewriteXPath(holder, (_node, _parts, text) => (text === SAXON_TEST ? 'true()' : undefined));
        }
      }
    },
  };
}
