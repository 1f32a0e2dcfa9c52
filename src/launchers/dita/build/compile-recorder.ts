import fs from 'node:fs';
import path from 'node:path';
import { cacheFolder } from '../../../cache/cache-folder';
import { entriesOf, textOf } from '../../../files';
import { packagePath } from '../../../package-path';
import { fileKey } from '../../../xml';
import type { DitaHost } from '../host';
import { hashOf } from './build-cache';
import type { JavaTools } from './java-tools';
import { runProcess } from './run-process';

/** The folder with the classes of ../recorder, or undefined where they cannot be compiled. */
export async function compileRecorder(
  { javac, antJar }: JavaTools,
  scratch: string,
  host: DitaHost,
): Promise<string | undefined> {
  if (!javac || !antJar) return undefined;
  const sources = entriesOf(packagePath('src', 'launchers', 'dita', 'recorder'));
  const classes = path.join(cacheFolder('dita'), 'recorder', hashOf([fileKey(javac), sources.map(textOf)]));
  if (fs.existsSync(classes)) return classes;

  const fresh = path.join(scratch, 'classes');
  fs.mkdirSync(fresh, { recursive: true });
  const args = [
    '-J-XX:TieredStopAtLevel=1',
    '-nowarn',
    '-proc:none',
    '-source',
    '8',
    '-target',
    '8',
    '-cp',
    antJar,
    '-d',
    fresh,
    ...sources,
  ];
  if (!(await runProcess({ file: javac, args, cwd: scratch }, host.signal, (line) => host.log(`javac: ${line}`))))
    return undefined;
  try {
    fs.mkdirSync(path.dirname(classes), { recursive: true });
    fs.renameSync(fresh, classes);
    return classes;
  } catch {
    // Another run was first.
    return fresh;
  }
}
