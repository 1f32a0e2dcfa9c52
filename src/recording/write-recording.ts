import type { Input } from '../inputs/inputs';
import { Tokens } from '../inputs/tokens';
import type { ArchiveFiles } from './archive';
import { pack } from './archive';
import type { Manifest, StoredInput, StoredRun } from './manifest';
import { FORMAT, MANIFEST, VERSION } from './manifest';
import type { RecordedRun } from './recording';

/** A longer answer, such as a build's document, gets a file of its own, so that the manifest stays readable. */
const LONGEST_IN_MANIFEST = 2000;

/** The bytes of a recording of these transformations. Rejects with a `Problem` if it would be too large. */
export function recordingOf(runs: RecordedRun[]): Promise<Buffer> {
  const files: ArchiveFiles = new Map([[MANIFEST, Buffer.alloc(0)]]);
  /** Files by their paths in lower case, as two that differ only in case could not be unpacked on every system. */
  const taken = new Map<string, { name: string; bytes: Buffer }>();
  const add = (wanted: string, bytes: Buffer): string => {
    const plain = wanted.replace(/[^\w./-]+/g, '_').replace(/\/\.*(?=\/)|\/\.*$/g, '');
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? plain : plain.replace('/', `-${copy}/`);
      const other = taken.get(name.toLowerCase()) ?? { name, bytes };
      if (!other.bytes.equals(bytes)) continue;
      taken.set(name.toLowerCase(), other);
      files.set(other.name, bytes);
      return other.name;
    }
  };
  const manifest: Manifest = {
    format: FORMAT,
    version: VERSION,
    transformations: runs.map((run, index) => stored(run, index + 1, add)),
  };
  files.set(MANIFEST, Buffer.from(`${JSON.stringify(manifest, undefined, 1)}\n`));
  return pack(files);
}

/** `add` puts a file into the archive, at that path or a like one, and gives the path. */
function stored(
  { inputs, outcome, ...run }: RecordedRun,
  number: number,
  add: (name: string, bytes: Buffer) => string,
): StoredRun {
  const pathOf = (uri: string): string => uri.replace(/^(jar:)?file:/, '');
  const storedInput = ([asked, input]: [string, Input]): StoredInput => {
    const question = new Tokens(asked).rest() as string[];
    const [kind = '', uri = ''] = question;
    const name = question.join('-').slice(0, 80).replaceAll('/', '_');
    if (typeof input !== 'string')
      return { question, file: add(kind === 'file' ? `files/${pathOf(uri)}` : `build/${name}.xsl`, input) };
    const answer = new Tokens(input).rest().map((token) => token ?? null);
    if (input.length <= LONGEST_IN_MANIFEST) return { question, answer };
    return { question, answerFile: add(`answers/${name}.json`, Buffer.from(JSON.stringify(answer))) };
  };
  const addResult = (name: string, text: string): string => add(`results/${number}/${name}`, Buffer.from(text));
  const documents = Object.entries(outcome.documents).map(([uri, text]) => [
    uri,
    addResult(`documents/${pathOf(uri)}`, text),
  ]);
  return {
    ...run,
    outcome: {
      ...outcome,
      result: outcome.result && addResult('result', outcome.result),
      documents: Object.fromEntries(documents),
    },
    inputs: [...inputs].map(storedInput),
  };
}
