import fs from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../src/package-path';
import { fileToUri, XmlLoader } from '../../src/xml';
import type { Breakpoint } from './editor';
import { scratch, write } from './measure';

export const workload = (name: string): string => packagePath('tools', 'bench', 'workloads', name);

export function breakpointAt(file: string, text: string | RegExp): Breakpoint {
  const lines = fs.readFileSync(file, 'utf8').split('\n');
  const line = lines.findIndex((each) => (typeof text === 'string' ? each.includes(text) : text.test(each))) + 1;
  if (line === 0) throw new Error(`${file} has no line with ${text}`);
  return { file, line };
}

export function records(count: number, doctype = ''): string {
  const rows = Array.from(
    { length: count },
    (_, n) => `<r id="r${n}" price="${n % 100}"><name>Record ${n}</name></r>\n`,
  );
  return write(`records-${count}${doctype && '-dtd'}.xml`, `${doctype}<records>\n${rows.join('')}</records>`);
}

/** A document as plain SaxonJS can read it: in UTF-8, with entities expanded and defaults applied. */
export function expanded(file: string, catalogs: string[] = []): string {
  const ignore = (): void => undefined;
  return new XmlLoader({ catalogs, log: { warn: ignore, trace: ignore } }).loadText(fileToUri(file)).text;
}

/** A copy of a toolkit's folders in which every document with a DTD is expanded. */
export function expandedCopy(home: string, folders: string[]): string {
  if (!fs.existsSync(home)) throw new Error(`${home} is missing: install Debian's dita-ot and docbook-xsl`);
  const copy = path.join(scratch, path.basename(home));
  for (const name of folders)
    fs.cpSync(path.join(home, name), path.join(copy, name), { recursive: true, dereference: true });
  for (const name of fs.readdirSync(copy, { recursive: true, encoding: 'utf8' })) {
    const file = path.join(copy, name);
    if (/\.(xsl|xml)$/.test(name) && /<!DOCTYPE/.test(fs.readFileSync(file, 'latin1').slice(0, 2000))) {
      fs.writeFileSync(file, expanded(path.join(home, name)));
    }
  }
  return copy;
}
