import fs from 'node:fs';
import path from 'node:path';
import { isFile, textOf } from '../../../files';
import type { Offer, OfferedDocument, OfferedItem } from './offer';

/** The options that take values, with how many. Each can be written with one dash or two. */
const VALUES: Record<string, number> = {
  ...{ param: 2, stringparam: 2, o: 1, output: 1, path: 1, encoding: 1, writesubtree: 1, 'seed-rand': 1 },
  ...{ maxdepth: 1, maxvars: 1, maxparserdepth: 1 },
};
/** The statuses of a transformation that has failed. With any other but 0, none has started. */
const FAILED = ['9', '10', '11'];

/** Reads what xsltproc.sh tells of one call: names with their values, `--`, and the arguments. Each source is one offer. */
export function xsltprocOffers(told: string): Offer[] {
  const words = told.split('\0').slice(0, -1);
  const fields: Record<string, string> = {};
  for (let name = words.shift(); name && name !== '--'; name = words.shift()) fields[name] = words.shift() ?? '';
  const { key = '', cwd = '', status = '', streams = '', catalogs = '' } = fields;
  if (status !== '0' && !FAILED.includes(status)) return [];

  const options: [name: string, ...values: string[]][] = [];
  const files: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const name = /^--?(.+)/s.exec(word)?.[1];
    if (name) options.push([name, ...words.splice(0, VALUES[name] ?? 0)]);
    else files.push(word);
  }
  const option = (...names: string[]): string[] | undefined => options.findLast(([name]) => names.includes(name));
  const stream = (extension: string): OfferedDocument | undefined =>
    isFile(streams + extension) ? { base64: fs.readFileSync(streams + extension, 'base64') } : undefined;
  const [stylesheet = {}, ...sources] = files.map((file) => (file === '-' ? (stream('.in') ?? {}) : { uri: file }));
  const output = option('o', 'output')?.[1];
  const result = output && output !== '-' ? { uri: output } : stream('.out');
  const params = options.flatMap(([kind, name = '', value = '']): [string, OfferedItem[]][] =>
    kind === 'param'
      ? [[name, [{ xpath: value }]]]
      : kind === 'stringparam'
        ? [[name, [{ type: 'string', value }]]]
        : [],
  );
  const offer: Offer = {
    ...{ processor: 'xsltproc', key, cwd, stylesheet, output },
    params: Object.fromEntries(params),
    xinclude: option('xinclude') !== undefined,
    catalogs: catalogs.split(/\s+/).filter(Boolean),
    searchPath: options
      .flatMap(([name, value = '']) => (name === 'path' ? value.split(/[\s:]+/).filter(Boolean) : []))
      .map((folder) => path.resolve(cwd, folder)),
    result: sources.length === 1 && !option('noout') ? result : undefined,
    error: status === '0' ? undefined : textOf(`${streams}.err`).trim() || `xsltproc ended with status ${status}`,
  };
  if (option('html')) return [{ ...offer, obstacle: 'xsltproc reads its source as HTML' }];
  if (sources.length === 0)
    return [{ ...offer, obstacle: 'the call of xsltproc names no stylesheet before its source' }];
  // With several sources, xsltproc does not tell which one has failed.
  if (sources.length > 1 && offer.error)
    return [{ ...offer, obstacle: 'one call of xsltproc has failed on one of several sources' }];
  return sources.map((source) => ({ ...offer, source }));
}
