import type { Engine } from '../engine/engine';
import type { BuildHost } from '../engine/java/build-host';
import type { SaxonOptions } from '../engine/java/installation';
import type { EngineName, LaunchConfig } from '../launch/config';
import { Problem } from '../problem';
import type { Stylesheet } from '../stylesheet/model';

export interface EngineChoice {
  name: EngineName;
  /** Why this engine was chosen, worded to complete "…, because". */
  reason: string;
  /** The jars for the engine `saxon-java`. */
  classpath?: string[];
  saxonOptions?: SaxonOptions;
}

/** SaxonJS compiles about this many lines in five seconds. */
const LONG_COMPILE_LINES = 2500;

/** The launch attribute, if any, that only Saxon on Java can heed. */
export function needsJava(config: LaunchConfig): string | undefined {
  return (['packages', 'initializers', 'saxonConfig'] as const).find((name) => config[name]?.length);
}

/** Picks the engine for a launch. `toolkit` is the classpath of the DITA-OT in use, if that ships a supported Saxon. */
export function chooseEngine(config: LaunchConfig, toolkit: string[] = []): EngineChoice {
  const classpath = [...config.classpath, ...toolkit];
  const { initializers, saxonConfig } = config;
  const java = { classpath, saxonOptions: { initializers, saxonConfig } };
  const needed = needsJava(config);
  if (needed && config.engine !== 'auto' && config.engine !== 'saxon-java') {
    const cause = needed === 'packages' ? ', as SaxonJS has no packages' : '';
    const message = `"${needed}" needs Saxon on Java${cause}. Set "engine" to "saxon-java" or "auto".`;
    throw new Problem(message, { blame: 'configuration' });
  }
  if (config.engine !== 'auto') return { name: config.engine, reason: 'the launch names it', ...java };
  if (config.classpath.length > 0) return { name: 'saxon-java', reason: 'the launch has a classpath', ...java };
  if (needed) return { name: 'saxon-java', reason: `the launch has ${needed}`, ...java };
  if (toolkit.length > 0) return { name: 'saxon-java', reason: 'this DITA-OT ships a supported Saxon', classpath };
  return { name: 'saxonjs', reason: 'it is the default' };
}

export function longCompileHint(engine: EngineName, { modules, places }: Stylesheet): string | undefined {
  const lines = modules.reduce((sum, { root }) => sum + (places.get(root)?.closeLine ?? 0), 0);
  if (engine !== 'saxonjs' || lines < LONG_COMPILE_LINES) return undefined;
  const advice = 'With a JDK and Saxon-HE, "engine": "saxon-java" needs a few seconds';
  return `SaxonJS will take a while to compile these ${lines} lines. ${advice}.`;
}

/** Engines that stay warm from one launch to the next. */
export class Engines {
  private saxonJs?: Engine;
  private java?: import('../engine/java/installation').JavaEngines;

  async get(
    name: EngineName,
    classpath: string[] = [],
    host: BuildHost = { signal: new AbortController().signal, progress: () => undefined, warn: () => undefined },
    saxonOptions?: SaxonOptions,
  ): Promise<Engine> {
    if (name !== 'saxon-java') {
      const { SaxonJsEngine } = await import('../engine/saxonjs/engine.js');
      this.saxonJs ??= new SaxonJsEngine();
      return this.saxonJs;
    }
    const { JavaEngines } = await import('../engine/java/installation.js');
    this.java ??= new JavaEngines();
    return this.java.get(classpath, host, saxonOptions);
  }

  async dispose(): Promise<void> {
    await Promise.all([this.saxonJs?.dispose(), this.java?.dispose()]);
  }
}
