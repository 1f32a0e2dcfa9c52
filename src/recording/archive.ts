import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { type Entry, openPromise, type ZipFile } from 'yauzl';
import { ZipFile as ZipWriter } from 'yazl';
import { messageOf, Problem } from '../problem';
import { formatCount } from '../xml';

/** docs/recordings.md states these limits. */
const MOST_BYTES = 2 ** 30;
const MOST_FILES = 100_000;

/** The list of the other files' checksums, in the form that `sha256sum` reads. */
const SUMS = 'SHA256SUMS';

/** The files of an archive, by their paths in it. */
export type ArchiveFiles = Map<string, Buffer>;

function sumsOf(files: ArchiveFiles): string[] {
  return [...files].map(([name, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${name}`);
}

function checkLimits(count: number, bytes: number): void {
  if (count > MOST_FILES) throw new Problem(`it has more than the limit of ${formatCount(MOST_FILES)} files`);
  if (bytes > MOST_BYTES) throw new Problem(`it unpacks to more than the limit of ${MOST_BYTES >> 20} MB`);
}

/** Makes a zip of the files and their checksums. Rejects with a `Problem` for one that `unpack` would refuse. */
export async function pack(files: ArchiveFiles): Promise<Buffer> {
  checkLimits(
    files.size + 1,
    [...files.values()].reduce((sum, { length }) => sum + length, 0),
  );
  const zip = new ZipWriter();
  // The quickest level, as higher ones take several times as long for a few per cent.
  for (const [name, bytes] of files) zip.addBuffer(bytes, name, { compressionLevel: 1 });
  zip.addBuffer(Buffer.from(`${sumsOf(files).join('\n')}\n`), SUMS);
  zip.end();
  return buffer(zip.outputStream);
}

/**
 * Reads a zip into memory. The library refuses a path that leaves the archive, and a file that is larger than it says.
 * Rejects with an error whose message completes "…, because".
 */
export async function unpack(file: string): Promise<ArchiveFiles> {
  const zip = await openPromise(file, { autoClose: false, strictFileNames: true }).catch((error: unknown) => {
    const isCut = /central directory/i.test(messageOf(error));
    throw isCut ? new Problem('it is not a zip archive, or its end has been cut off') : error;
  });
  try {
    const files: ArchiveFiles = new Map();
    for (const entry of await entriesWithinLimits(zip)) {
      const bytes = await zip
        .openReadStreamPromise(entry)
        .then(buffer)
        .catch((error: unknown) => {
          throw new Problem(`${entry.fileName} in it is damaged: ${messageOf(error)}`);
        });
      files.set(entry.fileName, bytes);
    }
    return files;
  } finally {
    zip.close();
  }
}

async function entriesWithinLimits(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  let bytes = 0;
  try {
    for await (const entry of zip.eachEntry()) {
      bytes += entry.uncompressedSize;
      checkLimits(zip.entryCount, bytes);
      if (!entry.fileName.endsWith('/')) entries.push(entry);
    }
  } catch (error) {
    const [, name] =
      /^(?:invalid relative path|absolute path|invalid characters in fileName): (.*)/s.exec(messageOf(error)) ?? [];
    throw name ? new Problem(`the path ${name} in it leaves the archive`) : error;
  }
  return entries;
}

/** Throws a `Problem` unless the files are just those that the checksums list. */
export function checkSums(files: ArchiveFiles): void {
  const listed = files.get(SUMS)?.toString().split(/\r?\n/).filter(Boolean);
  if (!listed) throw new Problem(`it has no ${SUMS}`);
  const actual = sumsOf(new Map([...files].filter(([name]) => name !== SUMS)));
  const [listedSet, actualSet] = [new Set(listed), new Set(actual)];
  const odd = actual.find((line) => !listedSet.has(line)) ?? listed.find((line) => !actualSet.has(line));
  if (odd)
    throw new Problem(`${odd.replace(/^\S* +/, '')} in it has been changed, added or removed since it was written`);
}
