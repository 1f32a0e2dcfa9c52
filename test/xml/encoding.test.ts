import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { canEncode, decodeText, encodeText, isKnownEncoding, replaceUnencodable } from '../../src/xml';
import { problemOf, Workspace } from './workspace';

const declaration = (encoding: string) => `<?xml version="1.0" encoding="${encoding}"?>`;
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const documentOf = (encoding: string, content: string) =>
  Buffer.concat([Buffer.from(`${declaration(encoding)}\r\n<a>`), Buffer.from(content, 'hex'), Buffer.from('</a>')]);

describe('reading XML', () => {
  it.each([
    ['UTF-8', 'efbfbdf09f9880', '\uFFFD😀'],
    ['ISO-8859-1', 'e985', 'é\u0085'],
    ['iso-8859-2', 'b1', 'ą'],
    ['ISO-8859-15', 'a4', '€'],
    ['windows-1252', '9380', '“€'],
    ['Windows-1251', 'df', 'Я'],
    ['KOI8-R', 'f1', 'Я'],
    ['Shift_JIS', '93fa955c', '日表'],
    ['EUC-JP', 'c6fc', '日'],
    ['ISO-2022-JP', '1b2442467c1b2842', '日'],
    ['GB2312', 'd6d0', '中'],
    ['Big5', 'a4a4', '中'],
    ['EUC-KR', 'c7d1', '한'],
  ])('in %s', (encoding, bytes, text) => {
    const files = new Workspace({ 'in.xml': documentOf(encoding, bytes) });
    expect(files.xml()).toBe(`<a>${text}</a>`);
    expect(files.warnings).toEqual([]);
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('in %s, marked or not', (encoding) => {
    for (const start of ['', declaration(encoding.replace(/[lb]e/, ''))]) {
      for (const addBOM of [true, false]) {
        const files = new Workspace({ 'in.xml': iconv.encode(`${start}<a>é😀</a>`, encoding, { addBOM }) });
        expect(files.xml()).toBe('<a>é😀</a>');
        expect(files.loader().elementPlaces(files.uri('in.xml'))[0].column).toBe(start.length + 1);
      }
    }
  });

  it.each([
    ['UTF-8', 'efbfbde920', /not valid UTF-8, which the file declares.*windows-1252/, 5],
    ['US-ASCII', '41c3a9', /not valid US-ASCII.*saved as UTF-8/, 5],
    ['windows-1252', 'e2809d', /not valid WINDOWS-1252.*saved as UTF-8/, 6],
    ['Shift_JIS', '93fa8120', /not valid SHIFT_JIS.*another encoding/, 5],
  ])('places bytes that are not %s', (encoding, bytes, cause, column) => {
    const problem = problemOf(() => new Workspace({ 'in.xml': documentOf(encoding, bytes) }).xml());
    expect(problem.message).toMatch(cause);
    expect(problem.place).toMatchObject({ line: 2, column });
  });

  it.each([
    [Buffer.from('<a>é</a>', 'latin1'), /declares no encoding.*legacy/],
    [documentOf('UTF-16', 'e9'), /declares the encoding UTF-16, but its bytes are in an 8-bit encoding/],
    [Buffer.from(`\uFEFF${declaration('UTF-8')}<a/>`, 'utf16le'), /UTF-8, but its byte-order mark says UTF-16/],
    [Buffer.from(`\uFEFF${declaration('ISO-8859-1')}<a>é</a>`), /byte-order mark says UTF-8/],
    [Buffer.from('\uFEFF<a/>', 'utf16le').subarray(0, -1), /cut short/],
    [Buffer.from('\uFEFF<a>\uD800</a>', 'utf16le'), /not valid UTF-16/],
    [documentOf('klingon', '41'), /"klingon" is not supported/],
  ])('names the cause of a contradiction (%#)', (bytes, cause) => {
    expect(problemOf(() => new Workspace({ 'in.xml': bytes }).xml()).message).toMatch(cause);
  });

  it.each(['', '\uFEFF'])('reads UTF-8 that declares UTF-16, with a warning (%#)', (mark) => {
    const files = new Workspace({ 'in.xml': `${mark}${declaration('utf-16')}<a>é</a>` });
    expect(files.xml()).toBe('<a>é</a>');
    expect(files.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('but is UTF-8')]);
  });

  it('accepts a byte-order mark that changes nothing', () => {
    expect(new Workspace({ 'in.xml': `\uFEFF${declaration('ISO-8859-1')}<a/>` }).xml()).toBe('<a/>');
  });

  it.each([
    ['c3a9', 'Ã©', 'UTF-8'],
    ['93', '\u0093', 'windows-1252'],
  ])('reads doubtful bytes %s as declared, with a warning', (bytes, text, likely) => {
    const files = new Workspace({ 'in.xml': documentOf('ISO-8859-1', bytes) });
    expect(files.xml()).toBe(`<a>${text}</a>`);
    expect(files.warnings[0].message).toContain(`looks like ${likely}`);
  });
});

describe('decodeText', () => {
  it('takes the mark, else the given encoding, else UTF-8, and keeps line ends', () => {
    expect(decodeText(Buffer.from('\uFEFFé\r\n', 'utf16le'), 'ISO-8859-1', 'a.txt')).toBe('é\r\n');
    expect(decodeText(Uint8Array.of(0xe9, 0x80), 'ISO-8859-1', 'a.txt')).toBe('é\u0080');
    expect(decodeText(Buffer.from('é'), undefined, 'a.txt')).toBe('é');
    expect(problemOf(() => decodeText(Uint8Array.of(10, 0xe9), undefined, 'a.txt')).describe()).toMatch(/^a.txt:2:1: /);
  });
});

describe('encodeText', () => {
  it.each([
    ['UTF-8', undefined, 'c3a9'],
    ['UTF-8', true, 'efbbbfc3a9'],
    ['UTF-16', undefined, 'fffee900'],
    ['UTF-16', false, 'e900'],
    ['UTF-16BE', undefined, '00e9'],
    ['UTF-16BE', true, 'feff00e9'],
    ['UTF-32', undefined, 'fffe0000e9000000'],
    ['ISO-8859-1', true, 'e9'],
    ['windows-1252', true, 'e9'],
  ])('writes %s with byteOrderMark %s', (encoding, byteOrderMark, bytes) => {
    expect(hex(encodeText('é', encoding, { byteOrderMark }))).toBe(bytes);
  });

  it('never writes a substitute', () => {
    for (const [text, encoding] of [
      ['€', 'ISO-8859-1'],
      ['é', 'US-ASCII'],
      ['\uFFFD', 'windows-1252'],
      ['😀', 'Shift_JIS'],
      ['\uD800', 'UTF-8'],
    ]) {
      expect(problemOf(() => encodeText(text, encoding)).code).toBe('SERE0008');
    }
  });

  it('tells what an encoding lacks', () => {
    expect([canEncode(0x20ac, 'windows-1252'), canEncode(0x20ac, 'latin1')]).toEqual([true, false]);
    expect(replaceUnencodable('a€ą😀', 'windows-1252', (code) => `&#${code};`)).toBe('a€&#261;&#128512;');
  });

  it('knows character sets only', () => {
    expect(['utf8', 'x-sjis', 'base64', 'klingon', ''].filter(isKnownEncoding)).toEqual(['utf8', 'x-sjis']);
    expect(problemOf(() => encodeText('', 'klingon')).code).toBe('SESU0007');
  });
});
