import type { Engine } from '../engine/engine';
import type { JavaProgress } from '../engine/java/build-host';
import type { SaxonOptions } from '../engine/java/installation';
import { ThreadPool } from '../engine/saxonjs/thread-pool';
import { statOf } from '../files';
import type { EngineName, LaunchConfig } from '../launch/config';
import { Problem, unlessProblem } from '../problem';
import { elementsIn } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';

export interface EngineChoice {
  name: EngineName;
  /** Why this engine was chosen, worded to complete "…, because". */
  reason: string;
  /** The jars for the engine `saxon-java`. */
  classpath?: string[];
  saxonOptions?: SaxonOptions;
  /** Gives the engine to take instead if this one fails to start, or throws. */
  fallback?(error: unknown): Promise<EngineChoice>;
}

/** SaxonJS compiles about this many elements in five seconds, which is twice what a launch on Java takes. */
export const LONG_COMPILE_ELEMENTS = 1500;

/** SaxonJS loads and transforms a source of this size some seconds more slowly than Java does. */
const LARGE_SOURCE_BYTES = 10 * 2 ** 20;

export const hasLargeSource = ({ xml }: LaunchConfig): boolean => (statOf(xml ?? '')?.size ?? 0) >= LARGE_SOURCE_BYTES;

/** Whether the launch leaves the choice of the engine to us. */
export function isEngineOpen({ engine }: LaunchConfig): boolean {
  return engine === 'auto' || engine === 'fastest';
}

/** The launch attribute, if any, that only Saxon on Java can heed. */
export function needsJava(config: LaunchConfig): string | undefined {
  return (['packages', 'initializers', 'saxonConfig'] as const).find((name) => config[name]?.length);
}

/** Picks the engine for a launch. `toolkit` is the classpath of the DITA-OT in use, if that ships a supported Saxon. */
export function chooseEngine(config: LaunchConfig, toolkit: string[] = []): EngineChoice {
  const classpath = [...config.classpath, ...toolkit];
  const { initializers, saxonConfig } = config;
  const java = { classpath, saxonOptions: { initializers, saxonConfig, isLongRun: hasLargeSource(config) } };
  const needed = needsJava(config);
  if (needed && !isEngineOpen(config) && config.engine !== 'saxon-java') {
    const cause = needed === 'packages' ? ', as SaxonJS has no packages' : '';
    const message = `"${needed}" needs Saxon on Java${cause}. Set "engine" to "saxon-java" or "auto".`;
    throw new Problem(message, { blame: 'configuration' });
  }
  if (!isEngineOpen(config)) return { name: config.engine as EngineName, reason: 'the launch names it', ...java };
  if (config.classpath.length > 0) return { name: 'saxon-java', reason: 'the launch has a classpath', ...java };
  if (needed) return { name: 'saxon-java', reason: `the launch has ${needed}`, ...java };
  if (toolkit.length > 0) return { name: 'saxon-java', reason: 'this DITA-OT ships a supported Saxon', classpath };
  return { name: 'saxonjs', reason: 'it is the default' };
}

/** Whether SaxonJS needs so long for a stylesheet that Java is worth a mention. */
export function isLongCompile(engine: EngineName, { modules }: Stylesheet): boolean {
  if (engine !== 'saxonjs') return false;
  return modules.reduce((sum, { root }) => sum + elementsIn(root).length, 0) >= LONG_COMPILE_ELEMENTS;
}

/** Whether there are a Java and a Saxon for a launch that names no jars. */
export async function isJavaAtHand(): Promise<boolean> {
  const { findJava } = await import('../engine/java/find-java.js');
  const { findSaxon } = await import('../engine/java/find-saxon.js');
  const saxon = await findJava()
    .then((java) => findSaxon([], java))
    .catch(unlessProblem);
  return saxon !== undefined;
}

/** Engines that stay warm from one launch to the next. */
export class Engines {
  private saxonJs?: Engine;
  private threads?: ThreadPool;
  private java?: import('../engine/java/installation').JavaEngines;

  async get(
    name: EngineName,
    classpath: string[] = [],
    host: JavaProgress = { signal: new AbortController().signal, progress: () => undefined, warn: () => undefined },
    saxonOptions?: SaxonOptions,
  ): Promise<Engine> {
    if (name !== 'saxon-java') {
      const threads = this.saxonJsThreads();
      const { SaxonJsEngine } = await import('../engine/saxonjs/engine.js');
      this.saxonJs ??= new SaxonJsEngine(threads);
      return this.saxonJs;
    }
    const { JavaEngines } = await import('../engine/java/installation.js');
    this.java ??= new JavaEngines();
    return this.java.get(classpath, host, saxonOptions);
  }

  /** Starts the threads that a launch on SaxonJS will need, which takes as long as loading the rest of the debugger. */
  prepareFor(config: LaunchConfig): void {
    if (config.ditaOt || config.command || chooseEngine(config).name === 'saxon-java') return;
    const threads = this.saxonJsThreads();
    if (config.stylesheet && config.engine !== 'fastest') threads.prepareCompiler(config.stylesheet);
  }

  async dispose(): Promise<void> {
    await Promise.all([this.threads?.dispose(), this.java?.dispose()]);
  }

  private saxonJsThreads(): ThreadPool {
    this.threads ??= new ThreadPool();
    return this.threads;
  }
}
