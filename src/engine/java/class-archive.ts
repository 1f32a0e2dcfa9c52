import fs from 'node:fs';
import path from 'node:path';
import { Cache } from '../../cache/cache';
import { hashOf } from '../../cache/hash';
import { isFile } from '../../files';
import { runTool } from './build-jar';
import type { Java } from './find-java';
import type { Saxon } from './find-saxon';
import { unsignedCopy } from './jar';
import { hostFlags } from './jvm-flags';

/** Saxon, prepared for a quick start. */
export interface ClassArchive {
  /** Saxon's part of the classpath. It must come first, as it did when the archive was made. */
  classpath: string[];
  /** Absent where Java has failed to make one, which only makes it start more slowly. */
  archive?: string;
}

/**
 * Has Java (13 or later) archive the classes that it loads for the stylesheet `warmUp`. That is done once for each `key`,
 * and `onBuild` is called then.
 */
export async function classArchive(
  java: Java,
  saxon: Saxon,
  { key, warmUp, signal, onBuild }: { key: string; warmUp: string; signal: AbortSignal; onBuild?(): void },
): Promise<ClassArchive> {
  const within = (folder: string): Required<ClassArchive> => ({
    classpath: [path.join(folder, 'saxon.jar'), ...saxon.needs],
    archive: path.join(folder, 'classes.jsa'),
  });
  const { folder } = await new Cache().folder('java', hashOf('archive', key), async (empty) => {
    onBuild?.();
    const { classpath, archive } = within(empty);
    fs.writeFileSync(classpath[0] as string, unsignedCopy(saxon.jar));
    if (java.feature < 13) return;
    const flags = [...hostFlags(), '-XX:TieredStopAtLevel=1', `-XX:ArchiveClassesAtExit=${archive}`];
    const run = ['-cp', classpath.join(path.delimiter), 'net.sf.saxon.Transform', `-xsl:${warmUp}`, `-s:${warmUp}`];
    await runTool(java.java, [...flags, ...run], signal).catch(() => fs.rmSync(archive, { force: true }));
    signal.throwIfAborted();
  });
  const { classpath, archive } = within(folder);
  return { classpath, archive: isFile(archive) ? archive : undefined };
}
