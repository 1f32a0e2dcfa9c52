import fs from 'node:fs';
import { stampOf } from '../files';
import { limits } from './limits';
import { splitJarUri } from './paths';

interface Index {
  stamp: string;
  /** The unpacked size of each entry, by name. */
  sizes: Map<string, number>;
}

const indexes = new Map<string, Index>();

function unzip(
  jar: string,
  filter: (entry: { name: string; originalSize: number }) => boolean,
): Record<string, Uint8Array> {
  const { unzipSync }: typeof import('fflate') = require('fflate');
  return unzipSync(fs.readFileSync(jar), { filter });
}

/** A file that is missing, or is no jar, has no entries. */
function entriesIn(jar: string): Index['sizes'] {
  const stamp = stampOf(jar);
  const known = indexes.get(jar);
  if (known?.stamp === stamp) return known.sizes;
  const sizes: Index['sizes'] = new Map();
  try {
    unzip(jar, ({ name, originalSize }) => !sizes.set(name, originalSize));
  } catch {
    sizes.clear();
  }
  indexes.set(jar, { stamp, sizes });
  return sizes;
}

export function existsInJar(uri: string): boolean {
  const { jar, entry } = splitJarUri(uri);
  return entriesIn(jar).has(entry);
}

/** The bytes at a `jar:` URI, if there is such an entry. Throws an `Error` for one that cannot be unpacked. */
export function readFromJar(uri: string): Buffer | undefined {
  const { jar, entry } = splitJarUri(uri);
  const size = entriesIn(jar).get(entry);
  if (size === undefined) return undefined;
  if (size > limits.fileBytes) throw new Error(`it is larger than the limit of ${limits.fileBytes >> 20} MB`);
  return Buffer.from(unzip(jar, ({ name }) => name === entry)[entry] as Uint8Array);
}
