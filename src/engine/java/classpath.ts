import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { hashOf } from '../../cache/hash';
import { javaCanRead, temporaryFolder } from '../../cache/temporary-folder';
import { statOf } from '../../files';
import { fileToUri } from '../../xml/paths';
import { javaUri } from './uris';

/** Windows takes 32,767 characters for a whole command line. */
const MAX_LENGTH = 24_000;
const MANIFEST_LINE = /.{1,70}/g;

let folder: string | undefined;

/**
 * Entries for `-cp` that stand for these. Where Java could not take them from its command line, that is one jar whose
 * manifest lists them as URLs.
 */
export function asArguments(classpath: string[]): string[] {
  const joined = classpath.join(path.delimiter);
  if (joined.length <= MAX_LENGTH && javaCanRead(joined)) return classpath;
  const urls = classpath.map((entry) => javaUri(fileToUri(statOf(entry)?.isDirectory() ? `${entry}/` : entry)));
  const lines = `Class-Path: ${urls.join(' ')}`.match(MANIFEST_LINE) ?? [];
  const manifest = `Manifest-Version: 1.0\n${lines.join('\n ')}\n`;
  folder ??= temporaryFolder();
  const jar = path.join(folder, `${hashOf(manifest)}.jar`);
  if (!statOf(jar)) fs.writeFileSync(jar, zipSync({ 'META-INF/MANIFEST.MF': Buffer.from(manifest) }));
  return [jar];
}
