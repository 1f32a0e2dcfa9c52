import fs from 'node:fs';
import path from 'node:path';
import { statOf } from '../files';
import type { Input, Inputs } from '../inputs/inputs';
import { Tokens } from '../inputs/tokens';
import { noteRefusal, whyUnreadable } from '../permissions';
import { messageOf, type Place, Problem } from '../problem';
import { existsInJar, readFromJar } from './jars';
import { limits } from './limits';
import { fileBehind, fileToUri, isFileUri, isJarUri, jarUri, splitJarUri, uriToFile, withoutFragment } from './paths';

/** There is nothing at a URI: the file is missing, or the URI is not a file's and no catalog maps it to one. */
export class NotFound extends Problem {
  constructor(
    message: string,
    readonly uri: string,
    place?: Place,
  ) {
    super(message, { place });
  }
}

const held = new Map<string, Buffer>();

/** Reads a stream to its end, and from then on serves its bytes as those of `file`. Throws a `Problem`. */
export async function holdAsFile(file: string, stream: AsyncIterable<Buffer>): Promise<void> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > limits.fileBytes)
      throw new Problem(`The input is larger than the limit of ${limits.fileBytes >> 20} MB`);
    chunks.push(chunk);
  }
  held.set(file, Buffer.concat(chunks));
}

/** One spelling for each file, so that it is one input however it is named. */
export function fileQuestion(uri: string): string {
  return Tokens.of('file', isFileUri(uri) ? fileToUri(uriToFile(uri)) : withoutFragment(uri));
}

export function fileExists(inputs: Inputs, uri: string): boolean {
  if (!isFileUri(uri) && !isJarUri(uri)) return false;
  // A recorder need not say of a file that it has that it exists.
  if (inputs.isSealed && inputs.find(fileQuestion(uri)) instanceof Buffer) return true;
  const exists = (): boolean => (isJarUri(uri) ? existsInJar(uri) : statOf(uriToFile(uri)) !== undefined);
  return inputs.list(['exists', uri], () => [exists()], [false])[0] === 'true';
}

export function isFolder(inputs: Inputs, uri: string): boolean {
  return inputs.list(['isFolder', uri], () => [statOf(uriToFile(uri))?.isDirectory()], [])[0] === 'true';
}

/** A file's path, or any other URI as it is. */
export function displayUri(uri: string): string {
  return isFileUri(uri) ? uriToFile(uri) : uri;
}

/** What to do about a `plugin:` URI that no catalog maps. Only DITA-OT uses that scheme. */
export function pluginUriAdvice(uri: string): string | undefined {
  const plugin = /^plugin:([^:]+):/.exec(uri)?.[1];
  return (
    plugin &&
    `no catalog maps the DITA-OT plug-in ${plugin}. Launch with "ditaOt", or name the toolkit's catalog-dita.xml ` +
      'in "catalogs". The plug-in must be installed in that toolkit'
  );
}

/** Reads a file; all of src/xml does so through this function. A failure is a `Problem` placed at `referrer`. */
export function readBytes(inputs: Inputs, uri: string, referrer?: Place): { bytes: Buffer; file: string } {
  if (uri.startsWith('classpath:'))
    throw new NotFound(`Cannot read ${uri}: no jar or folder in "classpath" has it`, uri, referrer);
  if (!isFileUri(uri) && !isJarUri(uri)) {
    const advice = 'Map it to a local file in a catalog, and name that in the "catalogs" attribute';
    const cause = pluginUriAdvice(uri) ?? `nothing is fetched from the network. ${advice}`;
    throw new NotFound(`Cannot read ${uri}: ${cause}`, uri, referrer);
  }
  const file = displayUri(uri);
  const found = inputs.once(
    fileQuestion(uri),
    () => fromDisk(uri, referrer),
    Tokens.of('missing', 'it is not in the recording'),
  );
  if (typeof found !== 'string') return { bytes: found, file };
  const [failure, cause] = new Tokens(found).rest();
  const message = `Cannot read ${file}: ${cause}`;
  throw failure === 'missing' ? new NotFound(message, uri, referrer) : new Problem(message, { place: referrer });
}

/** The bytes, or else `missing` or `unreadable` with the cause. */
function fromDisk(uri: string, referrer?: Place): Input {
  const refusal = whyUnreadable(fileBehind(uri), referrer?.file);
  if (refusal) {
    noteRefusal(`Cannot read ${displayUri(uri)}, because ${refusal}`);
    return Tokens.of('unreadable', refusal);
  }
  try {
    if (!isJarUri(uri)) return held.get(uriToFile(uri)) ?? readRegularFile(uriToFile(uri));
    const { jar } = splitJarUri(uri);
    return (
      readFromJar(uri) ?? Tokens.of('missing', statOf(jar) ? 'the jar has no such entry' : `there is no file ${jar}`)
    );
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return Tokens.of('missing', 'no such file');
    return Tokens.of('unreadable', code === 'EACCES' ? 'permission denied' : messageOf(error));
  }
}

function readRegularFile(file: string): Buffer {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  if (stats.size > limits.fileBytes) throw new Error(`it is larger than the limit of ${limits.fileBytes >> 20} MB`);
  return fs.readFileSync(file);
}

/** The URI that a resource would have in each entry of a classpath, as Java's class loader looks for it. */
export function placesOnClasspath(inputs: Inputs, resource: string, classpath: string[]): string[] {
  const name = path.posix.normalize(`/${resource}`).slice(1);
  return classpath
    .map((entry) => fileToUri(entry))
    .map((uri) => (isFolder(inputs, uri) ? `${uri.replace(/\/$/, '')}/${name}` : jarUri(uri, name)));
}

/** The path and the bytes of an input that is a file on disk. */
export function fileAmong(question: string, input: Input): [file: string, bytes: Buffer] | undefined {
  const [kind, uri = ''] = new Tokens(question).rest();
  return kind === 'file' && typeof input !== 'string' && isFileUri(uri) ? [uriToFile(uri), input] : undefined;
}

/** The path of an input that is a file which could not be read, if it is one. */
export function missingFileAmong(question: string, input: Input): string[] {
  const [kind, uri = ''] = new Tokens(question).rest();
  return kind === 'file' && typeof input === 'string' && isFileUri(uri) ? [uriToFile(uri)] : [];
}
