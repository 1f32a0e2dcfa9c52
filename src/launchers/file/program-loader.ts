import path from 'node:path';
import { newDotnetLaunch } from '../../dialects/dotnet';
import { commonExtensions } from '../../dialects/extensions';
import type { Executable, HostModule, Resources, RunSetup } from '../../engine/engine';
import type { PartialHost } from '../../partial/partial-compile';
import { displayPath } from '../../problem';
import { Compiler } from '../../program/compiler';
import type { EngineWarnings } from '../../program/engine-warnings';
import type { Program } from '../../program/program';
import { ProgramCache } from '../../program/program-cache';
import type { LoadOptions } from '../../stylesheet/load';
import { loadStylesheet } from '../../stylesheet/load';
import type { Stylesheet } from '../../stylesheet/model';
import { uriToFile } from '../../xml';
import type { LaunchContext } from './launch-context';

/** Where a program's stylesheet comes from. */
export interface ProgramSource extends Pick<LoadOptions, 'paramsFor'> {
  uri: string;
}

/** A program whose probes are known, and whose compile is yet to come. */
export interface Draft {
  program: Program;
  hostModule?: HostModule;
  compile(setup: RunSetup, warnings: EngineWarnings): Promise<Executable>;
}

/** The tools that read and compile one stylesheet of a launch. */
export class ProgramLoader {
  compiler!: Compiler;
  dotnet?: ReturnType<typeof newDotnetLaunch>;
  readonly cache: ProgramCache;
  /** Shown if the next compile does not come from the cache. */
  hint?: string;
  private compileStart?: number;

  constructor(
    readonly context: LaunchContext,
    readonly source: ProgramSource,
  ) {
    this.cache = new ProgramCache(source.uri);
    this.followEngine();
  }

  /** Takes up the engine that the launch uses now, with the dialect that comes with it. */
  followEngine(): void {
    const { host, engine, choice, engineRewrites, resources } = this.context;
    this.dotnet = choice.name === 'compiled' ? newDotnetLaunch(host) : undefined;
    const rewrites = [...(this.dotnet ? [this.dotnet] : []), ...commonExtensions(engine), ...engineRewrites];
    this.compiler = new Compiler(engine, rewrites, {
      signal: host.signal,
      warn: host.warn,
      resources,
      onCompile: () => this.announceCompile(),
      load: () => this.load(),
    });
  }

  get partialHost(): PartialHost {
    const { host, config } = this.context;
    const quietResources = (): Resources => this.context.quietResources();
    return {
      ...host,
      compiler: this.compiler,
      cache: this.cache,
      mayCompileWhole: config.compile === 'auto',
      quietResources,
    };
  }

  logStylesheet(version: string | null, modules: { file: string }[]): void {
    const { host, choice, engine, config } = this.context;
    host.log(`Engine: ${choice.name} (${engine.description}), because ${choice.reason}`);
    host.log(`XSLT version ${version}, ${modules.length} module${modules.length > 1 ? 's' : ''}`);
    for (const { file } of modules) host.log(`Read ${displayPath(file, config.cwd)}`);
  }

  logCompile(): void {
    const seconds = this.compileStart && ((Date.now() - this.compileStart) / 1000).toFixed(1);
    this.context.host.log(seconds ? `Compiled in ${seconds} s` : 'Compiled stylesheet taken from the cache');
  }

  private load(): Promise<Stylesheet> {
    return loadStylesheet(this.source.uri, {
      ...this.source,
      loader: this.context.documents.loader,
      evaluateStatic: (questions) => this.compiler.evaluateStatic(questions),
    });
  }

  private announceCompile(): void {
    const { host } = this.context;
    this.compileStart ??= Date.now();
    host.progress(`Compiling ${path.basename(uriToFile(this.source.uri))}`);
    if (this.hint) host.log(this.hint);
    this.hint = undefined;
  }
}
