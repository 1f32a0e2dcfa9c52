import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { isFile, stampOf } from '../../files';
import { packagePath } from '../../package-path';
import { messageOf, Problem } from '../../problem';
import { fileToUri } from '../../xml/paths';
import { buildJar, type JavaPart, runTool, sourcesIn } from './build-jar';
import { asArguments } from './classpath';
import type { Java } from './find-java';
import type { Saxon } from './find-saxon';
import { unsignedCopy } from './jar';
import type { Command } from './jvm';
import { JVM_FLAGS } from './jvm-flags';
import { carriedFor, INSTALL_SAXON, NEWEST_SAXON, requirementsOf, SUPPORTED_SAXONS } from './saxon-versions';
import { javaUri } from './uris';

export interface BuildHost {
  signal: AbortSignal;
  progress(message: string): void;
  warn(message: string): void;
}

const SAXON_JAR = 'saxon.jar';
const HOST_JAR = 'host.jar';
const ARCHIVE = 'classes.jsa';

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

/** The command that starts the host. Its jars are built once for each Java and Saxon. Throws a `Problem`. */
export async function hostCommand(java: Java, saxon: Saxon, host: BuildHost): Promise<Command> {
  if (saxon.major > NEWEST_SAXON) {
    host.warn(
      `Saxon ${saxon.version} is newer than the versions that this debugger knows, ${SUPPORTED_SAXONS}. It may not work.`,
    );
  }
  const part = hostPart(saxon);
  const stamps = [java.java, saxon.jar, ...saxon.needs].map((file) => `${file} ${stampOf(file)}`);
  const key = hashOf(java.version, ...stamps, ...part.sources.map((file) => fs.readFileSync(file)));
  const { folder } = await new Cache()
    .folder('java', key, (empty) => buildIn(empty, java, saxon, part, host))
    .catch((error: unknown) => {
      host.signal.throwIfAborted();
      if (error instanceof Problem) throw error;
      throw new Problem(`Cannot build the Java host for ${saxon.jar}: ${messageOf(error)}`, { blame: 'configuration' });
    });
  const archive = path.join(folder, ARCHIVE);
  const [saxonPath, others] = [saxonPathIn(folder, saxon), [path.join(folder, HOST_JAR), ...saxon.others]];
  // The archive needs the classpath to start as when it was made. That it was made shows that Java can read those paths.
  const [sharing, classpath] = isFile(archive)
    ? [[`-XX:SharedArchiveFile=${archive}`], [...saxonPath, ...asArguments(others)]]
    : [[], asArguments([...saxonPath, ...others])];
  return {
    file: java.java,
    args: [...JVM_FLAGS, ...sharing, '-cp', classpath.join(path.delimiter), 'xsltdap.Main', warmUpUri()],
  };
}

const warmUpUri = (): string => javaUri(fileToUri(hostPath('warm-up.xsl')));

function saxonPathIn(folder: string, saxon: Saxon): string[] {
  return [saxon.edition === 'HE' ? path.join(folder, SAXON_JAR) : saxon.jar, ...saxon.needs];
}

async function buildIn(folder: string, java: Java, saxon: Saxon, part: JavaPart, host: BuildHost): Promise<void> {
  host.progress(`Preparing Saxon ${saxon.version} for its first use`);
  // Saxon-PE and Saxon-EE are not ours to copy, not even into an archive of classes.
  const mayCopy = saxon.edition === 'HE';
  if (mayCopy) fs.writeFileSync(path.join(folder, SAXON_JAR), unsignedCopy(saxon.jar));
  const saxonPath = saxonPathIn(folder, saxon).join(path.delimiter);
  const archive = path.join(folder, ARCHIVE);
  const [compiled, archived] = await Promise.allSettled([
    buildJar(part, java, path.join(folder, HOST_JAR), host.signal),
    mayCopy && archiveClasses(java, saxonPath, archive, host.signal),
  ]);
  host.signal.throwIfAborted();
  if (compiled.status === 'rejected') throw compileProblem(compiled.reason, java, saxon);
  // Without the archive, Java only starts more slowly.
  if (archived.status === 'rejected') fs.rmSync(archive, { force: true });
}

/** Says why javac failed, without its output. */
function compileProblem(error: unknown, { javac }: Java, { version, jar }: Saxon): Problem {
  if (error instanceof Problem) return error;
  const output = messageOf(error);
  const isSaxonAtFault = output.includes('compiler.err.') && !output.includes('compiler.misc.wrong.version');
  const message = isSaxonAtFault
    ? `The engine saxon-java does not work with Saxon ${version} (${jar}). ${INSTALL_SAXON}.`
    : `${javac} cannot compile the debugger's host for Saxon ${version} (${jar}). The engine saxon-java works with ${SUPPORTED_SAXONS}. Check that this JDK runs, and is new enough for that Saxon.`;
  return new Problem(message, { blame: 'configuration' });
}

/** Runs the warm-up stylesheet and has Java (13 or later) archive the classes that it loads, for quicker starts. */
async function archiveClasses(java: Java, classpath: string, archive: string, signal: AbortSignal): Promise<void> {
  if (java.feature < 13) throw new Error('This Java cannot archive classes');
  const flags = [...JVM_FLAGS, '-XX:TieredStopAtLevel=1', `-XX:ArchiveClassesAtExit=${archive}`];
  const warmUp = ['-xsl', '-s'].map((option) => `${option}:${warmUpUri()}`);
  await runTool(java.java, [...flags, '-cp', classpath, 'net.sf.saxon.Transform', ...warmUp], signal);
}
