import { spawnSync } from 'node:child_process';
import { contentOf } from '../support/content';

export interface Answer {
  /** Absent if the transformation failed. */
  result?: string;
  stderr: string;
}

/** What Debian's xsltproc makes of a source. It is kept from the network. */
export function xsltproc(stylesheet: string, xml: string, ...flags: string[]): Answer {
  const { status, stdout, stderr, error } = spawnSync('xsltproc', ['--nonet', ...flags, stylesheet, xml], {
    maxBuffer: 1 << 28,
  });
  if (error) throw error;
  const isLatin1 = /^(<\?xml[^>]*encoding="|.{0,400}charset=)iso-8859-1/is.test(stdout.toString('latin1', 0, 500));
  return {
    result: status === 0 ? stdout.toString(isLatin1 ? 'latin1' : 'utf8') : undefined,
    stderr: stderr.toString(),
  };
}

const VOID = /<(area|base|br|col|hr|img|input|link|meta|param)(\s[^<>]*?)?\/?>/gi;
const ENTITIES: Record<string, string> = { nbsp: '\u00a0', eacute: 'é', egrave: 'è', copy: '©' };

/** The content of a result in XML, HTML or text, whatever its indentation, DOCTYPE and `meta` for the encoding. */
export function comparable(result: string): string {
  const markup = result
    .replace(/<!DOCTYPE[^>]*>/gi, '')
    .replace(/<meta http-equiv="Content-Type"[^>]*>/gi, '')
    .replace(/&(\w+);/g, (reference, name) => ENTITIES[name] ?? reference);
  for (const text of [markup, markup.replace(VOID, '<$1$2/>')]) {
    try {
      return contentOf(text, true);
    } catch {}
  }
  return markup
    .replace(/&#(x?[\da-f]+);/gi, (_, code) => String.fromCodePoint(Number(code.replace('x', '0x'))))
    .replace(/&gt;/g, '>')
    .replace(/^<\?xml.*?\?>/, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?([<>]) ?/g, '$1')
    .replaceAll('><', '>\n<')
    .trim();
}
