import { filesUnder, stampOf } from '../../files';
import { fileToUri } from '../../xml/paths';
import type { Engine } from '../engine';
import { hostCommand, type JavaProgress } from './build-host';
import { SaxonJavaEngine } from './engine';
import { findJava } from './find-java';
import { findSaxon, type Saxon } from './find-saxon';
import { hostFlags } from './jvm-flags';
import { NEWEST_SAXON, SUPPORTED_SAXONS } from './saxon-versions';
import { javaUri } from './uris';

/** Saxon's `-init` and `-config`, and what else needs a JVM of its own. */
export interface SaxonOptions {
  initializers: string[];
  saxonConfig?: string;
  /** Whether the run will take longer than the compile, which changes how Java best optimises. */
  isLongRun?: boolean;
}

/** Keeps the JVM of the latest launch, for the next one with the same Java and the same jars. */
export class JavaEngines {
  private current?: { key: string; engine: Engine };

  /** The engine for this classpath: the current one if it still fits, or else a new one. Throws a `Problem`. */
  async get(classpath: string[], host: JavaProgress, options?: SaxonOptions): Promise<Engine> {
    const java = await findJava();
    const saxon = findSaxon(classpath, java);
    if (saxon.major > NEWEST_SAXON) {
      host.warn(
        `Saxon ${saxon.version} is newer than the versions that this debugger knows, ${SUPPORTED_SAXONS}. It may not work.`,
      );
    }
    const flags = [...propertiesFor(saxon, options), ...hostFlags(options?.isLongRun)];
    // A jar or a class that was rebuilt needs a new JVM.
    const classes = saxon.others.flatMap(filesUnder).filter((file) => file.endsWith('.class'));
    const files = [java.java, saxon.jar, ...saxon.needs, ...saxon.others, ...classes, options?.saxonConfig ?? ''];
    const key = JSON.stringify([flags, files, files.map(stampOf)]);
    if (this.current?.key === key) return this.current.engine;
    const { file, args } = await hostCommand(java, saxon, host);
    host.signal.throwIfAborted();
    if (this.current?.key !== key) {
      void this.current?.engine.dispose();
      this.current = {
        key,
        engine: new SaxonJavaEngine(saxon, java.version, { file, args: [...flags, ...args] }),
      };
    }
    return this.current.engine;
  }

  async dispose(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    await current?.engine.dispose();
  }
}

/** The system properties that host/SaxonSetup.java reads. */
function propertiesFor({ edition }: Saxon, options: SaxonOptions | undefined): string[] {
  const properties = {
    licensed: edition !== 'HE',
    initializers: options?.initializers.join(','),
    config: options?.saxonConfig && javaUri(fileToUri(options.saxonConfig)),
  };
  return Object.entries(properties).flatMap(([name, value]) => (value ? `-Dxsltdap.${name}=${value}` : []));
}
