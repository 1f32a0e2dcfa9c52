import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { hostPath } from '../../engine/java/build-host';
import { buildJar, type JavaPart, sourcesIn } from '../../engine/java/build-jar';
import { INSTALL_JDK, type Java } from '../../engine/java/find-java';
import { findSaxon, type Saxon, saxonVersionIn } from '../../engine/java/find-saxon';
import { readEntries } from '../../engine/java/jar';
import { carriedFor, SUPPORTED_SAXONS } from '../../engine/java/saxon-versions';
import { stampOf } from '../../files';
import { packagePath } from '../../package-path';
import { Problem } from '../../problem';
import { isFileUri, uriToFile } from '../../xml';

const AGENT_JAR = 'xslt-dap-agent.jar';
const WATCHER_JAR = 'watcher.jar';
const WIRE = hostPath('shared', 'Wire.java');

const ownFolder = (...segments: string[]): string => packagePath('src', 'launchers', 'command', ...segments);

/** The oldest Java that Saxon 10 runs on. The build's Java need not be ours. */
const RELEASE = 8;

export function agentPart(): JavaPart {
  return {
    carriedAs: 'agent.jar',
    sources: [...sourcesIn(ownFolder('agent'), ownFolder('agent', 'jaxp')), WIRE],
    classpath: [],
    release: RELEASE,
    manifest: `Manifest-Version: 1.0\nPremain-Class: xsltdap.Agent\nCan-Retransform-Classes: true\nBoot-Class-Path: ${AGENT_JAR}\n`,
  };
}

/** `classpath` has the agent and that Saxon. */
export function watcherPart(saxon: Saxon, classpath: string[]): JavaPart {
  const sources = watcherSources(saxon.major === 10 ? 'saxon10' : 'saxon11');
  return { ...carriedFor('watcher', saxon), sources, classpath, release: RELEASE };
}

function watcherSources(...versions: string[]): string[] {
  const folders = [ownFolder('watcher'), hostPath('shared'), ...versions.map((each) => ownFolder('watcher', each))];
  return sourcesIn(...folders).filter((file) => file !== WIRE);
}

/** The jar for `-javaagent`. It is built once. Throws a `Problem`. */
export async function agentJar(java: Java, signal: AbortSignal): Promise<string> {
  const part = agentPart();
  const { folder } = await new Cache().folder('agent', keyOf(part.sources), (empty) =>
    buildJar(part, java, path.join(empty, AGENT_JAR), signal).catch((error: unknown) => {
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
  const key = keyOf(watcherSources('saxon10', 'saxon11'), agent, ...jars.map((jar) => `${jar} ${stampOf(jar)}`));
  const { folder } = await new Cache().folder('agent', key, async (empty) => {
    const saxon = findSaxon(jars, java);
    const part = watcherPart(saxon, [agent, ...jars]);
    await buildJar(part, java, path.join(empty, WATCHER_JAR), signal).catch((error: unknown) => {
      signal.throwIfAborted();
      const remedy = error instanceof Problem ? error.message : `It works with ${SUPPORTED_SAXONS}.`;
      throw new Problem(`the debugger cannot watch Saxon ${saxon.version} (${saxon.jar}). ${remedy}`);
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
