import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { stampOf } from '../../files';
import { packagePath } from '../../package-path';
import { configurationProblem, messageOf, Problem } from '../../problem';
import { fileToUri } from '../../xml/paths';
import { buildJar, type JavaPart, sourcesIn } from './build-jar';
import { type ClassArchive, classArchive } from './class-archive';
import { asArguments } from './classpath';
import type { Java } from './find-java';
import type { Saxon } from './find-saxon';
import type { JvmCommand } from './jvm';
import { carriedFor, INSTALL_SAXON, requirementsOf, SUPPORTED_SAXONS } from './saxon-versions';
import { javaUri } from './uris';

export interface JavaProgress {
  signal: AbortSignal;
  progress(message: string): void;
  warn(message: string): void;
}

const HOST_JAR = 'host.jar';
/** By this time a first launch has had its first stop, so making the class archive does not slow that down. */
const ARCHIVE_AFTER_MS = 10_000;

export const hostPath = (...segments: string[]): string => packagePath('src', 'engine', 'java', 'host', ...segments);

export function hostPart(saxon: Saxon): JavaPart {
  const folders = ['.', 'shared', ...requirementsOf(saxon.major).hostFolders].map((folder) => hostPath(folder));
  return {
    ...carriedFor('host', saxon),
    sources: sourcesIn(...folders),
    classpath: [saxon.jar, ...saxon.needs],
    release: 11,
  };
}

/** The command that starts the host, less `hostFlags`. Its jars are built once for each Java and Saxon. Throws a `Problem`. */
export async function hostCommand(java: Java, saxon: Saxon, host: JavaProgress): Promise<JvmCommand> {
  const { signal } = host;
  const part = hostPart(saxon);
  const stamps = [java.java, saxon.jar, ...saxon.needs].map((file) => `${file} ${stampOf(file)}`);
  const key = hashOf(java.version, ...stamps, ...part.sources.map((file) => fs.readFileSync(file)));
  const warmUp = javaUri(fileToUri(hostPath('warm-up.xsl')));
  const onBuild = (): void => host.progress(`Preparing Saxon ${saxon.version}`);
  const build = (empty: string): Promise<void> => {
    onBuild();
    return buildJar(part, java, path.join(empty, HOST_JAR), signal).catch((error: unknown) => {
      throw compileProblem(error, java, saxon);
    });
  };
  try {
    const { folder, wasCached } = await new Cache().folder('java', key, build);
    const original: ClassArchive = { classpath: [saxon.jar, ...saxon.needs] };
    // Saxon-PE and Saxon-EE are not ours to copy, not even into an archive of classes.
    const prepare = async (): Promise<ClassArchive> =>
      saxon.edition === 'HE'
        ? classArchive(java, saxon, { key, warmUp, signal, onBuild: wasCached ? onBuild : undefined })
        : original;
    // If this fails or comes too late, the next launch makes the archive.
    if (!wasCached) setTimeout(() => prepare().catch(() => undefined), ARCHIVE_AFTER_MS).unref();
    const { classpath, archive } = wasCached ? await prepare() : original;
    const others = [path.join(folder, HOST_JAR), ...saxon.others];
    // That the archive was made shows that Java can read the paths of its classpath.
    const [sharing, entries] = archive
      ? [[`-XX:SharedArchiveFile=${archive}`], [...classpath, ...asArguments(others)]]
      : [[], asArguments([...classpath, ...others])];
    return {
      file: java.java,
      args: [...sharing, '-cp', entries.join(path.delimiter), 'xsltdap.Main', warmUp],
    };
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Problem) throw error;
    throw configurationProblem(`Cannot build the Java host for ${saxon.jar}: ${messageOf(error)}`);
  }
}

/** Says why javac failed, without its output. */
function compileProblem(error: unknown, { javac }: Java, { version, jar }: Saxon): Problem {
  if (error instanceof Problem) return error;
  const output = messageOf(error);
  const isSaxonAtFault = output.includes('compiler.err.') && !output.includes('compiler.misc.wrong.version');
  const message = isSaxonAtFault
    ? `The engine saxon-java does not work with Saxon ${version} (${jar}). ${INSTALL_SAXON}.`
    : `${javac} cannot compile the debugger's host for Saxon ${version} (${jar}). The engine saxon-java works with ${SUPPORTED_SAXONS}. Check that this JDK runs, and is new enough for that Saxon.`;
  return configurationProblem(message);
}
