import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { hashOf } from '../../cache/cache';
import { cacheFolder } from '../../cache/cache-folder';
import { entriesOf, isFile, statOf } from '../../files';
import { packagePath } from '../../package-path';
import { messageOf, Problem } from '../../problem';
import { INSTALL_JDK, type Java } from './find-java';
import type { Saxon } from './find-saxon';
import { packFolder, unsignedCopy } from './jar';
import type { Command } from './jvm';
import { JVM_FLAGS } from './jvm-flags';

export interface BuildHost {
  signal: AbortSignal;
  progress(message: string): void;
}

const hostPath = (...segments: string[]): string => packagePath('src', 'engine', 'java', 'host', ...segments);

export function stampOf(file: string): string {
  const stat = statOf(file);
  return `${file} ${stat?.size} ${stat?.mtimeMs}`;
}

/** The command that starts the host. What it needs is built once for each Java and Saxon. Throws a `Problem`. */
export async function hostCommand(java: Java, saxon: Saxon, host: BuildHost): Promise<Command> {
  const sources = [hostPath(), hostPath(saxon.major === 10 ? 'saxon10' : 'saxon11')]
    .flatMap(entriesOf)
    .filter((file) => file.endsWith('.java'));
  const key = hashOf(java.version, ...[java.java, saxon.jar, ...saxon.needs].map(stampOf));
  const inCache = (name: string): string => path.join(cacheFolder('java'), key.slice(0, 24), name);
  const hostJar = inCache(`host-${hashOf(...sources.map((file) => fs.readFileSync(file))).slice(0, 24)}.jar`);
  const [saxonJar, archive] = [inCache('saxon.jar'), inCache('classes.jsa')];
  // The archive works only with a classpath that starts like the one it was made with.
  const saxonPath = [saxonJar, ...saxon.needs].join(path.delimiter);

  if (!isFile(hostJar) || !isFile(saxonJar)) {
    host.progress(`Preparing Saxon ${saxon.version} for its first use`);
    const { signal } = host;
    try {
      await create(saxonJar, async (draft) => fs.writeFileSync(draft, unsignedCopy(saxon.jar)));
      const archived = create(archive, (draft) => archiveClasses(java, saxonPath, draft, signal));
      // Without the archive, Java only starts more slowly.
      const [compiled] = await Promise.allSettled([
        create(hostJar, (draft) => compileHost(java, saxonPath, sources, draft, signal)),
        archived,
      ]);
      if (compiled.status === 'rejected') throw compiled.reason;
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof Problem) throw error;
      const cause = messageOf(error).replace(/^Command failed: .*\n/, '');
      throw new Problem(`Cannot build the Java host for ${saxon.jar}: ${cause}`, { blame: 'configuration' });
    }
  }
  const sharing = isFile(archive) ? [`-XX:SharedArchiveFile=${archive}`] : [];
  const classpath = [saxonPath, hostJar, ...saxon.others].join(path.delimiter);
  const main = ['xsltdap.Main', hostPath('warm-up.xsl')];
  return { file: java.java, args: [...JVM_FLAGS, ...sharing, '-cp', classpath, ...main] };
}

/** Makes a file that is not there yet, whole or not at all. */
async function create(file: string, write: (draft: string) => Promise<void>): Promise<void> {
  if (isFile(file)) return;
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const scratch = fs.mkdtempSync(`${file}.part-`);
  try {
    const draft = path.join(scratch, path.basename(file));
    await write(draft);
    // Another launch may have been first, and be using its own.
    if (!isFile(file)) fs.renameSync(draft, file);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function compileHost(
  java: Java,
  classpath: string,
  sources: string[],
  jar: string,
  signal: AbortSignal,
): Promise<void> {
  if (!java.javac) {
    const cause = `The engine saxon-java compiles its host once, but ${java.java} has no javac`;
    throw new Problem(`${cause}. ${INSTALL_JDK}.`, { blame: 'configuration' });
  }
  const classes = path.dirname(jar);
  const speed = ['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC', '-proc:none', '-XDstringConcat=inline'];
  const language = ['-source', '11', '-target', '11', '-encoding', 'UTF-8', '-nowarn'];
  await run(java.javac, [...speed, ...language, '-cp', classpath, '-d', classes, ...sources], signal);
  fs.writeFileSync(jar, packFolder(classes));
}

/** Has Java 13 or later keep the classes that a run loads in a form that it can map at the next start. */
async function archiveClasses(java: Java, classpath: string, archive: string, signal: AbortSignal): Promise<void> {
  if (java.feature < 13) throw new Error('This Java cannot archive classes');
  const flags = [...JVM_FLAGS, '-XX:TieredStopAtLevel=1', `-XX:ArchiveClassesAtExit=${archive}`];
  const warmUp = ['-xsl', '-s'].map((option) => `${option}:${hostPath('warm-up.xsl')}`);
  await run(java.java, [...flags, '-cp', classpath, 'net.sf.saxon.Transform', ...warmUp], signal);
}

function run(file: string, args: string[], signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const options = { signal, killSignal: 'SIGKILL', windowsHide: true } as const;
    execFile(file, args, options, (error) => (error ? reject(error) : resolve()));
  });
}
