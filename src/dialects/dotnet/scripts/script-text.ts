import type { Element } from 'slimdom';
import type { Inputs } from '../../../inputs/inputs';
import { type ElementPlace, fileToUri, SILENT } from '../../../xml';
import { SourceFile } from '../../../xml/source-file';
import type { ScriptBlock } from './model';

const PIECE = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<(?:[^>"']|"[^"]*"|'[^']*')*>|(&[^;]*;)|([^<&]+)/gsy;

/** A stretch of script code that stands verbatim in the stylesheet's file. */
interface Stretch {
  inCode: number;
  inFile: number;
  length: number;
}

/**
 * Reads the code of a script element. Text nodes have no places, so the code is lined up with the file's text, skipping
 * any markup.
 */
export function readBlock(element: Element, place: ElementPlace, inputs: Inputs): ScriptBlock {
  const text = element.textContent ?? '';
  const source = SourceFile.read(inputs, fileToUri(place.file), SILENT);
  const linesBefore = source.text.split('\n', place.endLine - 1);
  const contentStart = linesBefore.reduce((offset, line) => offset + line.length + 1, place.endColumn);

  const stretches: Stretch[] = [{ inCode: 0, inFile: contentStart, length: 0 }];
  let next = 0;
  for (const { 1: cdata, 2: reference, 3: plain, index } of source.text.slice(contentStart).matchAll(PIECE)) {
    if (reference && /^&(#|(lt|gt|amp|quot|apos);)/.test(reference)) next++;
    const literal = cdata ?? plain;
    if (literal === undefined) continue;
    const inCode = text.indexOf(literal, next);
    if (inCode < 0) break;
    stretches.push({ inCode, inFile: contentStart + index + (plain ? 0 : '<![CDATA['.length), length: literal.length });
    next = inCode + literal.length;
  }

  return {
    place,
    text,
    placeAt(offset) {
      const { inCode, inFile, length } = stretches.findLast((each) => each.inCode <= offset) as Stretch;
      return source.placeAt(inFile + Math.min(offset - inCode, length));
    },
  };
}
