import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { hostPath, runTool } from '../../engine/java/build-host';
import { INSTALL_JDK, type Java } from '../../engine/java/find-java';
import { findSaxon, saxonVersionIn } from '../../engine/java/find-saxon';
import { packFolder, readEntries } from '../../engine/java/jar';
import { SUPPORTED_SAXONS } from '../../engine/java/saxon-versions';
import { entriesOf, stampOf } from '../../files';
import { packagePath } from '../../package-path';
import { Problem } from '../../problem';
import { isFileUri, uriToFile } from '../../xml';

const AGENT_JAR = 'xslt-dap-agent.jar';
const WATCHER_JAR = 'watcher.jar';
const WIRE = hostPath('shared', 'Wire.java');

const isJava = (file: string): boolean => file.endsWith('.java');
const sourcesIn = (...folder: string[]): string[] =>
  entriesOf(packagePath('src', 'launchers', 'command', ...folder)).filter(isJava);

/** The jar for `-javaagent`. It is built once. Throws a `Problem`. */
export async function agentJar(java: Java, signal: AbortSignal): Promise<string> {
  const sources = [...sourcesIn('agent'), WIRE];
  const manifest = `Manifest-Version: 1.0\nPremain-Class: xsltdap.Agent\nBoot-Class-Path: ${AGENT_JAR}\n`;
  const { folder } = await new Cache().folder('agent', keyOf(sources), (empty) =>
    compile(java, { sources, manifest, jar: path.join(empty, AGENT_JAR) }, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      throw error instanceof Problem
        ? error
        : new Problem(`${java.javac} cannot compile the debugger's agent. ${INSTALL_JDK}.`);
    }),
  );
  return path.join(folder, AGENT_JAR);
}

/** The watcher for the Saxon in the first of these jars. It is built once for each Saxon. Throws a `Problem`. */
export async function watcherJar(java: Java, agent: string, jars: string[], signal: AbortSignal): Promise<string> {
  const shared = entriesOf(hostPath('shared')).filter((file) => file !== WIRE);
  const sourcesWith = (...versions: string[]): string[] => [
    ...sourcesIn('watcher'),
    ...shared,
    ...versions.flatMap((version) => sourcesIn('watcher', version)),
  ];
  const key = keyOf(sourcesWith('saxon10', 'saxon11'), agent, ...jars.map((jar) => `${jar} ${stampOf(jar)}`));
  const { folder } = await new Cache().folder('agent', key, async (empty) => {
    const saxon = findSaxon(jars, java);
    const sources = sourcesWith(saxon.major === 10 ? 'saxon10' : 'saxon11');
    const classpath = [agent, ...jars];
    await compile(java, { sources, classpath, jar: path.join(empty, WATCHER_JAR) }, signal).catch(() => {
      signal.throwIfAborted();
      throw new Problem(
        `the debugger cannot watch Saxon ${saxon.version} (${saxon.jar}). It works with ${SUPPORTED_SAXONS}.`,
      );
    });
  });
  return path.join(folder, WATCHER_JAR);
}

/**
 * The jar that holds a class, from the class's URL. A jar inside another, as Spring Boot packs them, is copied into the
 * cache. Throws a `Problem`.
 */
export async function jarOf(classUrl: string): Promise<string> {
  const [outer = '', ...inner] = classUrl
    .replace(/^jar:nested:(.*?)\/!/, 'jar:file:$1!/')
    .replace(/^jar:/, '')
    .split('!/');
  if (!isFileUri(outer) || inner.length === 0 || inner.length > 2)
    throw new Problem(`its Saxon is not in a jar file, but at ${classUrl}`);
  const jar = uriToFile(outer);
  if (inner.length === 1) return jar;
  const name = decodeURIComponent(inner[0] as string);
  const { folder } = await new Cache().folder('agent', hashOf(jar, stampOf(jar), name), async (empty) => {
    const bytes = readEntries(jar, name)[name];
    if (!bytes) throw new Problem(`${name} cannot be read from ${jar}`);
    fs.writeFileSync(path.join(empty, path.basename(name)), bytes);
  });
  return path.join(folder, path.basename(name));
}

/** Names the Saxon at a code source's URL, with its version where that can be read. */
export function describeSaxonAt(location: string): string {
  if (!isFileUri(location)) return `Saxon from ${location}`;
  return `Saxon ${saxonVersionIn(uriToFile(location)) ?? 'of unknown version'} (${uriToFile(location)})`;
}

function keyOf(sources: string[], ...more: string[]): string {
  return hashOf(...more, ...sources.map((file) => fs.readFileSync(file)));
}

interface Compilation {
  sources: string[];
  classpath?: string[];
  manifest?: string;
  jar: string;
}

/** Compiles for Java 8, the oldest that Saxon 10 runs on, as the build's Java need not be ours. */
async function compile(
  java: Java,
  { sources, classpath = [], manifest, jar }: Compilation,
  signal: AbortSignal,
): Promise<void> {
  if (!java.javac) {
    const cause = `To stop inside a build, the debugger compiles its agent once, but ${java.java} has no javac`;
    throw new Problem(`${cause}. ${INSTALL_JDK}.`, { blame: 'configuration' });
  }
  const classes = fs.mkdtempSync(`${jar}-`);
  const options = [
    '-J-XX:TieredStopAtLevel=1',
    '-J-XX:+UseSerialGC',
    '-proc:none',
    '--release',
    '8',
    '-encoding',
    'UTF-8',
    '-nowarn',
  ];
  await runTool(
    java.javac,
    [...options, '-cp', [classes, ...classpath].join(path.delimiter), '-d', classes, ...sources],
    signal,
  );
  if (manifest) {
    fs.mkdirSync(path.join(classes, 'META-INF'));
    fs.writeFileSync(path.join(classes, 'META-INF', 'MANIFEST.MF'), manifest);
  }
  fs.writeFileSync(jar, packFolder(classes));
  fs.rmSync(classes, { recursive: true });
}
