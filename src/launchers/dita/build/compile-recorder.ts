import { Cache } from '../../../cache/cache';
import { hashOf } from '../../../cache/hash';
import { entriesOf, textOf } from '../../../files';
import { packagePath } from '../../../package-path';
import { fileKey } from '../../../xml';
import { runByLine } from '../../process';
import type { DitaHost } from '../host';
import type { JavaTools } from './java-tools';

/** Compiles ../recorder, unless it is cached. Returns the classes' folder, or undefined if they cannot be compiled. */
export async function compileRecorder({ javac, antJar }: JavaTools, host: DitaHost): Promise<string | undefined> {
  if (!javac || !antJar) return undefined;
  const sources = entriesOf(packagePath('src', 'launchers', 'dita', 'recorder'));
  const options = ['-J-XX:TieredStopAtLevel=1', '-nowarn', '-proc:none', '-source', '8', '-target', '8', '-cp', antJar];
  const compile = async (folder: string): Promise<void> => {
    const command = { file: javac, args: [...options, '-d', folder, ...sources], cwd: folder };
    if (!(await runByLine(command, host.signal, (line) => host.log(`javac: ${line}`)))) throw new JavacFailure();
  };
  try {
    return (await new Cache().folder('dita/recorder', hashOf(fileKey(javac), ...sources.map(textOf)), compile)).folder;
  } catch (error) {
    if (error instanceof JavacFailure) return undefined;
    throw error;
  }
}

class JavacFailure extends Error {}
