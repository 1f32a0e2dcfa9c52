import type { Inputs } from '../inputs/inputs';
import { type Place, Problem } from '../problem';
import { decodeXml } from './encoding/decode-xml';
import { Lines, normalizeLineEnds } from './lines';
import type { XmlLog } from './log';
import { withoutFragment } from './paths';
import { readBytes } from './read-bytes';
import { codePointName } from './syntax/characters';

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const forbiddenCharacter = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/;
/** XML 1.1 allows these characters only as character references. */
const restrictedCharacter = /[\x7F-\x9F]/;

/** The decoded text of a file, with its line ends made `\n`. */
export class SourceFile {
  readonly text: string;
  readonly isXml11: boolean;
  private lines: Lines | undefined;

  constructor(
    readonly uri: string,
    readonly file: string,
    decoded: string,
  ) {
    this.isXml11 = /^<\?xml\s+version\s*=\s*["']1\.1["']/.test(decoded);
    this.text = normalizeLineEnds(this.isXml11 ? decoded.replace(/\r?\u0085|\u2028/g, '\n') : decoded);
    this.forbid(forbiddenCharacter, 'is not allowed in XML');
    if (this.isXml11) this.forbid(restrictedCharacter, 'must be written as a reference in XML 1.1');
  }

  static read(inputs: Inputs, uri: string, log: XmlLog, referrer?: Place): SourceFile {
    const { bytes, file } = readBytes(inputs, uri, referrer);
    return new SourceFile(withoutFragment(uri), file, decodeXml(bytes, file, log));
  }

  placeAt(offset: number): Place {
    this.lines ??= new Lines(this.file, this.text);
    return this.lines.placeAt(offset);
  }

  private forbid(characters: RegExp, rule: string): void {
    const at = this.text.search(characters);
    if (at < 0) return;
    throw new Problem(`The character ${codePointName(this.text.charCodeAt(at))} ${rule}`, { place: this.placeAt(at) });
  }
}
