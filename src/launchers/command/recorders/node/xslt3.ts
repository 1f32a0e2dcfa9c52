import path from 'node:path';
import { XSLT } from '../../../../xpath/names';
import type { OfferedItem } from '../offer';
import { noteExport, reportRun, sourceOfCompiled } from './report';

/** Reports this process, which is the command `xslt3`, when it ends. */
export function recordXslt3(): void {
  const started = Date.now();
  const words = process.argv.slice(2);
  const option = (name: string): string | undefined =>
    words.findLast((word) => word === `-${name}` || word.startsWith(`-${name}:`))?.slice(name.length + 2);
  const [stdout, stderr] = [process.stdout, process.stderr].map(tap) as [Buffer[], Buffer[]];
  process.once('exit', (status) => {
    const [named, source, json, output, exported] = ['xsl', 's', 'json', 'o', 'export'].map(option);
    if (!named) return;
    const file = path.resolve(named);
    if (exported) noteExport(exported, file);
    if (option('nogo') !== undefined) return;
    const errors = Buffer.concat(stderr).toString().trim();
    if (status !== 0 && /\bX[TP]S[ET]\d{4}\b/.test(errors)) return;
    const template = option('it');
    reportRun(/\.json$/.test(file) ? sourceOfCompiled({ file }) : file, started, status !== 0, () => ({
      source: source || json ? { uri: source || json } : undefined,
      params: Object.fromEntries(words.flatMap(paramIn)),
      initialTemplate: template === '' ? `Q{${XSLT}}initial-template` : template,
      initialMode: option('im'),
      output,
      // The copy does not get serialization parameters, and with another method its result could not be compared.
      result: words.some((word) => word.startsWith('!method='))
        ? undefined
        : output
          ? { uri: output }
          : { text: Buffer.concat(stdout).toString() },
      error: status === 0 ? undefined : errors || `xslt3 ended with status ${status}`,
    }));
  });
}

function paramIn(word: string): [string, OfferedItem[]][] {
  const [, mark, name = '', value = ''] = /^(?![-!])([+?]?)((?:Q?\{.*?\})?[^=]+)=(.*)$/s.exec(word) ?? [];
  if (mark === undefined) return [];
  return [
    [
      name,
      [
        mark === '+'
          ? { document: { uri: value } }
          : mark === '?'
            ? { xpath: value }
            : { type: 'untypedAtomic', value },
      ],
    ],
  ];
}

/** Keeps what is written to a stream from now on. */
function tap(stream: NodeJS.WriteStream): Buffer[] {
  const chunks: Buffer[] = [];
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    chunks.push(Buffer.from(chunk));
    return write(chunk, ...rest);
  };
  return chunks;
}
