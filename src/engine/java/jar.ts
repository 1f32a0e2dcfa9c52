import fs from 'node:fs';
import path from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { filesUnder } from '../../files';

/** Reads those of the named entries that a jar has. A file that cannot be read as a jar has none. */
export function readEntries(jar: string, ...names: string[]): Record<string, Uint8Array> {
  try {
    return unzipSync(fs.readFileSync(jar), { filter: ({ name }) => names.includes(name) });
  } catch {
    return {};
  }
}

/** A main attribute of a manifest. */
export function manifestAttribute(manifest: Uint8Array | undefined, name: string): string | undefined {
  const [main = ''] = Buffer.from(manifest ?? [])
    .toString()
    .split(/\r?\n\r?\n/, 1);
  return new RegExp(`^${name}: *(.*)$`, 'm').exec(main.replace(/\r?\n /g, ''))?.[1]?.trim();
}

export function packFolder(folder: string): Uint8Array {
  const entry = (file: string): [string, Buffer] => [
    path.relative(folder, file).replaceAll(path.sep, '/'),
    fs.readFileSync(file),
  ];
  return zipSync(Object.fromEntries(filesUnder(folder).map(entry)), { level: 0 });
}

/**
 * Copies a jar without its signature or compression. Java checks a signed jar at every start, and leaves its classes
 * out of the class archive.
 */
export function unsignedCopy(jar: string): Uint8Array {
  const isSignature = (name: string): boolean => /^META-INF\/(MANIFEST\.MF|[^/]+\.(SF|RSA|DSA|EC))$/i.test(name);
  const entries = unzipSync(fs.readFileSync(jar), { filter: ({ name }) => !isSignature(name) && !name.endsWith('/') });
  return zipSync(entries, { level: 0 });
}
