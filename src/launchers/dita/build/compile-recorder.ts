import path from 'node:path';
import { Cache } from '../../../cache/cache';
import { hashOf } from '../../../cache/hash';
import { buildJar, type JavaPart, sourcesIn } from '../../../engine/java/build-jar';
import { textOf } from '../../../files';
import { packagePath } from '../../../package-path';
import { fileKey } from '../../../xml';
import type { DitaServices } from '../services';
import type { JavaTools } from './java-tools';

const JAR = 'recorder.jar';

export function recorderPart(antJar: string): JavaPart {
  const sources = sourcesIn(packagePath('src', 'launchers', 'dita', 'recorder'));
  return { carriedAs: JAR, sources, classpath: [antJar], release: 8 };
}

/** The jar of ../recorder, which is built once. Undefined if it cannot be. */
export async function compileRecorder(
  { java, javac, antJar }: JavaTools,
  host: DitaServices,
): Promise<string | undefined> {
  if (!antJar) return undefined;
  const part = recorderPart(antJar);
  // A toolkit's Java can be as old as 8, and asking it would cost a start.
  const build = (folder: string): Promise<void> =>
    buildJar(part, { java, javac, feature: 8 }, path.join(folder, JAR), host.signal);
  try {
    const { folder } = await new Cache().folder(
      'dita/recorder',
      hashOf(JAR, fileKey(java), ...part.sources.map(textOf)),
      build,
    );
    return path.join(folder, JAR);
  } catch {
    host.signal.throwIfAborted();
    return undefined;
  }
}
