import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder } from '../../cache/temporary-folder';
import { entriesOf, isFile } from '../../files';
import { packagePath } from '../../package-path';
import { INSTALL_JDK, type Java, JavaUnusable } from './find-java';
import { packFolder } from './jar';
import { jvmFlags } from './jvm-flags';

/** One of our own Java programs, as it is compiled for one library. */
export interface JavaPart {
  /** The name of the jar in which a release carries it. Absent if no release has a build that fits. */
  carriedAs?: string;
  /** Set if the carried jar was built for an older library, and so is only tried for want of a compiler. */
  isUntried?: boolean;
  sources: string[];
  classpath: string[];
  /** The oldest Java that must run it. */
  release: number;
  manifest?: string;
}

export type JavaCompiler = Pick<Java, 'java' | 'javac' | 'feature'>;

/** A release has this folder, with Saxon-HE and our parts as jars. A checkout does not. */
export const carriedPath = (...segments: string[]): string => packagePath('java', ...segments);

export const sourcesIn = (...folders: string[]): string[] =>
  folders.flatMap(entriesOf).filter((file) => file.endsWith('.java'));

/** Writes a part's jar: the carried one, or else a new one. Throws `JavaUnusable`, or an `Error` with javac's output. */
export async function buildJar(part: JavaPart, java: JavaCompiler, jar: string, signal: AbortSignal): Promise<void> {
  const carried = part.carriedAs && carriedPath(part.carriedAs);
  if (carried && isFile(carried) && !(part.isUntried && java.javac)) {
    fs.writeFileSync(jar, fs.readFileSync(carried));
  } else await compileJar(part, java, jar, signal);
}

async function compileJar(
  { sources, classpath, release, manifest }: JavaPart,
  { java, javac, feature }: JavaCompiler,
  jar: string,
  signal: AbortSignal,
): Promise<void> {
  if (!javac) {
    throw new JavaUnusable(`The debugger has to compile its Java code once, but ${java} has no javac. ${INSTALL_JDK}.`);
  }
  const classes = fs.mkdtempSync(`${jar}-`);
  const speed = jvmFlags(['-J-XX:TieredStopAtLevel=1', '-J-XX:+UseSerialGC', '-proc:none', '-XDstringConcat=inline']);
  const level = feature > 8 ? ['--release', `${release}`] : ['-source', `${release}`, '-target', `${release}`];
  // Raw diagnostics have the same keys in every language.
  const options = [...speed, ...level, '-encoding', 'UTF-8', '-nowarn', '-XDrawDiagnostics'];
  // A file of arguments can be longer than a command line on Windows, and can have any letter.
  const paths = ['-cp', [classes, ...classpath].join(path.delimiter), '-d', classes, ...sources];
  const argumentFile = path.join(temporaryFolder(), 'arguments');
  fs.writeFileSync(argumentFile, paths.map((word) => JSON.stringify(word)).join('\n'));
  await runTool(javac, ['-J-Dfile.encoding=UTF-8', ...options, `@${argumentFile}`], signal);
  if (manifest) {
    fs.mkdirSync(path.join(classes, 'META-INF'));
    fs.writeFileSync(path.join(classes, 'META-INF', 'MANIFEST.MF'), manifest);
  }
  fs.writeFileSync(jar, packFolder(classes));
  fs.rmSync(classes, { recursive: true });
}

export function runTool(file: string, args: string[], signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const options = { signal, killSignal: 'SIGKILL', windowsHide: true } as const;
    execFile(file, args, options, (error) => (error ? reject(error) : resolve()));
  });
}
