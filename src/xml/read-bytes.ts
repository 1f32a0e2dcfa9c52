import fs from 'node:fs';
import { statOf } from '../files';
import { messageOf, type Place, Problem } from '../problem';
import { existsInJar, readFromJar } from './jars';
import { limits } from './limits';
import { isFileUri, isJarUri, splitJarUri, uriToFile } from './paths';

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

/** Hears of each access to a file. `found` is its bytes, `null` if the read failed, or only whether it exists. */
type FileListener = (uri: string, found: Buffer | null | boolean) => void;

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

const listeners = new Set<FileListener>();

/** Adds a listener, and returns the function that removes it. */
export function listenToFiles(listener: FileListener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function told<Found extends Parameters<FileListener>[1]>(uri: string, found: Found): Found {
  for (const listener of listeners) listener(uri, found);
  return found;
}

export function fileExists(uri: string): boolean {
  return told(uri, isJarUri(uri) ? existsInJar(uri) : isFileUri(uri) && statOf(uriToFile(uri)) !== undefined);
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
export function readBytes(uri: string, referrer?: Place): { bytes: Buffer; file: string } {
  if (isJarUri(uri)) return { bytes: readJarEntry(uri, referrer), file: uri };
  if (uri.startsWith('classpath:'))
    throw new NotFound(`Cannot read ${uri}: no jar or folder in "classpath" has it`, uri, referrer);
  if (!isFileUri(uri)) {
    const advice = 'Map it to a local file in a catalog, and name that in the "catalogs" attribute';
    const cause = pluginUriAdvice(uri) ?? `nothing is fetched from the network. ${advice}`;
    throw new NotFound(`Cannot read ${uri}: ${cause}`, uri, referrer);
  }
  const file = uriToFile(uri);
  const bytes = held.get(file);
  if (bytes) return { bytes, file };
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    if (stats.size > limits.fileBytes) throw new Error(`it is larger than the limit of ${limits.fileBytes >> 20} MB`);
    return { bytes: told(uri, fs.readFileSync(file)), file };
  } catch (error) {
    told(uri, null);
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new NotFound(`Cannot read ${file}: no such file`, uri, referrer);
    const cause = code === 'EACCES' ? 'permission denied' : messageOf(error);
    throw new Problem(`Cannot read ${file}: ${cause}`, { place: referrer });
  }
}

function readJarEntry(uri: string, referrer?: Place): Buffer {
  let bytes: Buffer | undefined;
  try {
    bytes = readFromJar(uri);
  } catch (error) {
    throw new Problem(`Cannot read ${uri}: ${messageOf(error)}`, { place: referrer });
  } finally {
    told(uri, bytes ?? null);
  }
  if (bytes) return bytes;
  const { jar } = splitJarUri(uri);
  throw new NotFound(
    `Cannot read ${uri}: ${statOf(jar) ? 'the jar has no such entry' : `there is no file ${jar}`}`,
    uri,
    referrer,
  );
}
