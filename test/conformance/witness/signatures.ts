import path from 'node:path';
import type { Element } from 'slimdom';
import { createXslt, xsltName } from '../../../src/stylesheet/dom';
import type { Case, UntouchedEngine } from '../cases';
import { StylesheetCopy, WITNESS } from './copy';

/** A character of the principal result, with the instruction that wrote it. */
export interface Signature {
  offset: number;
  /** A `placeKey`. */
  place: string;
  /** For an element: the path of the instruction's context node, or `''` if it has none. */
  source?: string;
  /** Whether the instruction makes an element each time it runs, which `xsl:copy` does not. */
  isAlwaysElement?: boolean;
}

/** What is made inside these becomes a value, and the instruction that writes that value may be another. */
const HOLDERS = 'attribute comment function param processing-instruction value-of variable with-param'.split(' ');
const MARK = /\s+signed-(\d+)="([^"]*)"|~signed-(\d+)~|~signed~/g;

/**
 * Who wrote the elements and texts of a result, by the untouched engine: in a copy of the stylesheet, each instruction
 * signs what it writes. None if the signatures change anything else in the result.
 */
export async function signaturesIn(result: string, testCase: Case, engine: UntouchedEngine): Promise<Signature[]> {
  const copy = new StylesheetCopy(testCase.stylesheet, path.join(testCase.folder, '..', 'signed'));
  const elements = copy.elements();
  for (const [id, [, element]] of elements.entries()) sign(element, id);
  const { result: signed } = await engine.run({ ...testCase, stylesheet: copy.write() });
  if (signed?.replace(MARK, '') !== result) return [];

  const signatures: Signature[] = [];
  let removed = 0;
  let openTexts = 0;
  for (const { 0: mark, 1: elementId, 2: source, 3: textId, index } of signed.matchAll(MARK)) {
    const offset = index - removed;
    removed += mark.length;
    if (elementId) {
      const start = result.lastIndexOf('<', offset - 1) + 1;
      const [place, instruction] = elements[+elementId];
      const isAlwaysElement = xsltName(instruction) !== 'copy';
      // An element's own signature comes before any that it copies with the attributes of another.
      if (signatures.at(-1)?.offset !== start) signatures.push({ offset: start, place, source, isAlwaysElement });
    } else if (!textId) openTexts--;
    else if (
      openTexts++ === 0 &&
      !/^(\s|~signed)/.test(signed.slice(index + mark.length)) &&
      !isInTag(result, offset)
    ) {
      signatures.push({ offset, place: elements[+textId][0] });
    }
  }
  return signatures;
}

const isInTag = (text: string, offset: number) => text.lastIndexOf('<', offset - 1) > text.lastIndexOf('>', offset - 1);

/** Text from a variable or a function has its origin there, and `xsl:value-of` only copies it. */
const makesOwnText = (element: Element) =>
  xsltName(element) === 'text' ||
  (xsltName(element) === 'value-of' && !/\$|:[\w-]+\(/.test(element.getAttribute('select') ?? '$'));

function sign(element: Element, id: number): void {
  const around: (string | undefined)[] = [];
  for (let at = element.parentElement; at; at = at.parentElement) around.push(xsltName(at));
  // The root has no instruction around it, and a top-level element in another namespace holds only data.
  if (around.at(-2) === undefined) return;
  const name = xsltName(element);
  if (name === undefined || name === 'element' || (name === 'copy' && !element.hasAttribute('select'))) {
    const guard = createXslt(element, 'if', { test: name === 'copy' ? '. instance of element()' : 'true()' });
    const attribute = guard.appendChild(createXslt(element, 'attribute', { name: `signed-${id}` }));
    attribute.append(createXslt(element, 'call-template', { name: `Q{${WITNESS}}context-path` }));
    element.prepend(guard);
  } else if (makesOwnText(element) && !around.some((outer) => HOLDERS.includes(outer ?? ''))) {
    const mark = (text: string) => createXslt(element, 'value-of', { select: `'${text}'` });
    element.before(mark(`~signed-${id}~`));
    element.after(mark('~signed~'));
  }
}
