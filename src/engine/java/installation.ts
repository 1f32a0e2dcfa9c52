import { filesUnder, stampOf } from '../../files';
import { fileToUri } from '../../xml/paths';
import type { Engine } from '../engine';
import { type BuildHost, hostCommand } from './build-host';
import { SaxonJavaEngine } from './engine';
import { findJava } from './find-java';
import { findSaxon, type Saxon } from './find-saxon';
import { javaUri } from './uris';

/** Saxon's `-init` and `-config`. */
export interface SaxonOptions {
  initializers: string[];
  saxonConfig?: string;
}

/** Keeps the JVM of the latest launch, for the next one with the same Java and the same jars. */
export class JavaEngines {
  private current?: { key: string; engine: Engine };

  /** The engine for this classpath: the current one if it still fits, or else a new one. Throws a `Problem`. */
  async get(classpath: string[], host: BuildHost, options?: SaxonOptions): Promise<Engine> {
    const java = await findJava();
    const saxon = findSaxon(classpath, java);
    const { file, args } = await hostCommand(java, saxon, host);
    const command = { file, args: [...propertiesFor(saxon, options), ...args] };
    host.signal.throwIfAborted();
    // A jar or a class that was rebuilt needs a new JVM.
    const classes = saxon.others.flatMap(filesUnder).filter((file) => file.endsWith('.class'));
    const key = JSON.stringify([command, [...saxon.others, ...classes, options?.saxonConfig ?? ''].map(stampOf)]);
    if (this.current?.key !== key) {
      void this.current?.engine.dispose();
      this.current = { key, engine: new SaxonJavaEngine(saxon, java.version, command) };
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
