import { nodesOfResult } from '../../questions/whole-run/result-nodes';
import { isBlank } from '../../stylesheet/dom';

/** The elements in whose text a comment would show, or be code. */
const RAW_TEXT = /^(script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext)$/i;

/**
 * Marks each element and text of a page with its offset in the result, for preview-click.js. A `meta` element that would
 * load another page is made harmless.
 */
export function withOffsets(html: string): string {
  const marks: [offset: number, text: string][] = [];
  const open: string[] = [];
  for (const { kind, name, value, start } of nodesOfResult({ text: html, method: 'html' })) {
    if (kind === 'end') open.pop();
    // The parser makes up a start tag for a stray `</p>`.
    if (kind === 'element' && html[start + 1] !== '/')
      marks.push([start + 1 + name.length, ` data-xslt-at="${start}"`]);
    if (kind === 'element') open.push(name);
    if (kind === 'attribute' && /^http-equiv$/i.test(name) && /refresh/i.test(value)) marks.push([start, 'data-']);
    // A comment before the first line end of `pre` would make that count.
    if (kind === 'text' && !isBlank(value) && !RAW_TEXT.test(open.at(-1) ?? '')) {
      const first = start + Math.max(value.search(/[^ \t\r\n]/), 0);
      const at = /^[ \t\r\n]*$/.test(html.slice(start, first)) ? first : start;
      marks.push([at, `<!--xslt-at ${at}-->`]);
    }
  }
  return (
    marks.map(([offset, text], index) => html.slice(marks[index - 1]?.[0] ?? 0, offset) + text).join('') +
    html.slice(marks.at(-1)?.[0] ?? 0)
  );
}

/** The offset of a text's character at `index`, where the text starts at `offset` and a reference counts as one. */
export function offsetOfCharacter(html: string, offset: number, index: number): number {
  const character = /&#?\w+;|\r\n|[^<]/y;
  let at = offset;
  character.lastIndex = offset;
  for (let left = index; left > 0 && character.test(html) && html[character.lastIndex] !== '<'; left--)
    at = character.lastIndex;
  return at;
}
