import path from 'node:path';
import { newDotnetLaunch } from '../../dialects/dotnet';
import { commonExtensions } from '../../dialects/extensions';
import type { Executable, HostModule, Resources, RunSetup } from '../../engine/engine';
import type { PartialHost } from '../../partial/partial-compile';
import { displayPath } from '../../problem';
import { Compiler } from '../../program/compiler';
import type { EngineWarnings } from '../../program/engine-warnings';
import { showGiven, stateBaseUri } from '../../program/given-module';
import type { PassSource } from '../../program/pass-source';
import type { Program } from '../../program/program';
import { ProgramCache } from '../../program/program-cache';
import { transformCalls } from '../../program/transform-calls';
import type { LoadOptions } from '../../stylesheet/load';
import { loadStylesheet } from '../../stylesheet/load';
import type { Stylesheet } from '../../stylesheet/model';
import { withPackages } from '../../stylesheet/packages';
import { displayUri } from '../../xml';
import type { LaunchContext } from './launch-context';

/** Where a program's stylesheet comes from. */
export interface ProgramSource extends Pick<LoadOptions, 'paramsFor'> {
  uri: string;
  /** The URIs of the packages that it may use. */
  packages?: string[];
  /** Set for a stylesheet that `fn:transform` runs. */
  pass?: PassSource;
}

/** A program whose probes are known, and whose compile is yet to come. */
export interface Draft {
  program: Program;
  hostModule?: HostModule;
  /** `setup` is absent for a pass, which is always compiled whole. */
  compile(warnings: EngineWarnings, setup?: RunSetup): Promise<Executable>;
}

/** The tools that read and compile one stylesheet of a launch. */
export class ProgramLoader {
  compiler!: Compiler;
  dotnet?: ReturnType<typeof newDotnetLaunch>;
  readonly cache: ProgramCache;
  /** Advice to log when the next compile starts. It is not shown if the cache makes that compile unnecessary. */
  hint?: string;
  private compileStart?: number;
  private generated = new Map<string, string[] | undefined>();

  constructor(
    readonly context: LaunchContext,
    readonly source: ProgramSource,
  ) {
    this.cache = new ProgramCache(source.uri);
    this.followEngine();
  }

  /** Makes a new compiler for the engine that the launch uses now, with the dialect that comes with that engine. */
  followEngine(): void {
    const { host, engine, choice, engineRewrites, resources, config } = this.context;
    this.dotnet = choice.name === 'compiled' && !this.source.pass ? newDotnetLaunch(host) : undefined;
    const rewrites = [
      ...(this.dotnet ? [this.dotnet] : []),
      // A copy has the extensions of its build, and no others.
      ...(resources.askOriginal ? [] : commonExtensions(engine)),
      transformCalls,
      ...engineRewrites,
    ];
    this.compiler = new Compiler(engine, rewrites, {
      signal: host.signal,
      warn: host.warn,
      resources,
      pass: this.source.pass,
      onCompile: () => this.announceCompile(),
      load: () => this.load(),
      linesOf: config.stepIntoXPath && config.debug ? (file) => this.linesOf(file) : undefined,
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
    const { pass } = this.source;
    if (pass) host.log(`Loading the pass ${displayPath(modules[0]?.file ?? '', config.cwd)}`);
    else host.log(`Engine: ${choice.name} (${engine.description}), because ${choice.reason}`);
    host.log(`XSLT version ${version}, ${modules.length} module${modules.length > 1 ? 's' : ''}`);
    for (const file of new Set(modules.slice(pass?.given ? 1 : 0).map((module) => module.file)))
      host.log(`Read ${displayPath(file, config.cwd)}`);
  }

  logCompile({ cacheKey }: Executable): void {
    const { host } = this.context;
    if (this.compileStart) host.log(`Compiled in ${((Date.now() - this.compileStart) / 1000).toFixed(1)} s`);
    // An engine without a cache may leave the compile of a pass to the run.
    else if (cacheKey || !this.source.pass) host.log('Compiled stylesheet taken from the cache');
  }

  private async load(): Promise<Stylesheet> {
    const { uri, paramsFor, pass } = this.source;
    const { loader } = this.context.documents;
    const shown = pass?.given && showGiven(pass.given, uri, loader);
    const options: LoadOptions = {
      paramsFor,
      loader: {
        resolve: (href, base) => loader.resolve(href, base),
        loadTree: (wanted) => (shown && wanted === uri ? shown : loader.loadTree(wanted)),
      },
      evaluateStatic: (questions) => this.compiler.evaluateStatic(questions),
    };
    const stylesheet = await loadStylesheet(uri, options);
    this.generated = new Map(stylesheet.modules.map(({ file, generatedText }) => [file, generatedText?.split('\n')]));
    stateBaseUri(stylesheet.modules[0].root, pass?.given?.baseUri);
    return withPackages(stylesheet, this.source.packages ?? [], options);
  }

  private linesOf(file: string): string[] {
    return this.generated.get(file) ?? this.context.documents.loader.linesOf(file);
  }

  private announceCompile(): void {
    const { host } = this.context;
    this.compileStart ??= Date.now();
    host.progress(`Compiling ${path.basename(displayUri(this.source.uri))}`);
    if (this.hint) host.log(this.hint);
    this.hint = undefined;
  }
}
