import path from 'node:path';
import { type Dialect, newDialect } from '../../dialects';
import type { DialectChoice } from '../../dialects/choice';
import { commonExtensions } from '../../dialects/extensions';
import type { Executable, HostModule, Resources, RunSetup } from '../../engine/engine';
import type { PartialCompileOptions } from '../../partial/partial-compile';
import { displayPath } from '../../problem';
import { Compiler } from '../../program/compiler';
import type { EngineWarnings } from '../../program/engine-warnings';
import { givenModuleAt, showFromJar, showGenerated, showGiven, stateBaseUri } from '../../program/given-module';
import type { PassSource } from '../../program/pass-source';
import type { Program } from '../../program/program';
import { ProgramCache } from '../../program/program-cache';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import { transformCalls } from '../../program/transform-calls';
import type { LoadOptions } from '../../stylesheet/load';
import { loadStylesheet } from '../../stylesheet/load';
import type { Stylesheet } from '../../stylesheet/model';
import { type OfferedPackage, withPackages } from '../../stylesheet/packages';
import { type Conventions, displayUri, isJarUri } from '../../xml';
import { isEngineOpen, needsJava } from '../engines';
import type { LaunchContext } from './launch-context';
import { adviceOnParams } from './params';

/** Where a program's stylesheet comes from. */
export interface ProgramSource extends Pick<LoadOptions, 'paramsFor'> {
  uri: string;
  /** The packages that it may use. */
  packages?: OfferedPackage[];
  /** Set for a stylesheet that `fn:transform` runs. */
  pass?: PassSource;
}

/** A program whose probes are known, and whose compile is yet to come. */
export interface Draft {
  program: Program;
  hostModule?: HostModule;
  /** The trees, unless the program comes from the cache. */
  stylesheet?: StylesheetDraft;
  /** `setup` is absent for a pass, which is always compiled whole. */
  compile(warnings: EngineWarnings, setup?: RunSetup): Promise<Executable>;
}

const PARSERS: Record<DialectChoice['name'], Conventions['parser']> = {
  saxon: 'xerces',
  xsltc: 'xerces',
  xalan: 'xerces',
  xsltproc: 'libxml2',
  dotnet: 'dotnet',
};

/** The tools that read and compile one stylesheet of a launch. */
export class ProgramLoader {
  compiler!: Compiler;
  dialectChoice: DialectChoice = { name: 'saxon' };
  dialect?: Dialect;
  readonly cache: ProgramCache;
  /** Whether to suggest Java when the next compile starts. The cache can make that compile unnecessary. */
  suggestsJava = false;
  private compileStart?: number;
  private hasAppliedConditions = false;
  private generated = new Map<string, string[] | undefined>();

  constructor(
    readonly context: LaunchContext,
    readonly source: ProgramSource,
  ) {
    this.cache = new ProgramCache(source.uri);
    if (this.isLaunched && context.config.dialect !== 'auto')
      context.follow({ parser: PARSERS[context.config.dialect] });
    this.makeCompiler();
  }

  /** Whether this is the stylesheet that the launch names, and so may have a dialect. */
  get isLaunched(): boolean {
    return !this.source.pass && !this.context.resources.isCopy;
  }

  /** Whether the stylesheet was read with its `use-when` conditions, and the dialect chosen since then ignores those. */
  get mustReadAgain(): boolean {
    return this.hasAppliedConditions && this.ignoresConditions;
  }

  private get ignoresConditions(): boolean {
    return this.isLaunched && [this.context.config.dialect, this.dialectChoice.name].includes('xsltproc');
  }

  /** Takes a dialect, and the engine that goes with it. It replaces `compiler`. */
  async adopt(choice: DialectChoice): Promise<void> {
    const { context } = this;
    const isFree = isEngineOpen(context.config) && !needsJava(context.config);
    if (choice.name === 'dotnet' && isFree && (choice.prefersScriptEngine || context.choice.name === 'saxonjs')) {
      await context.use({ name: 'compiled', reason: choice.reason as string });
    }
    const { host, config, engine, documents } = context;
    this.dialectChoice = choice;
    this.dialect = newDialect(choice.name, {
      ...{ config, engine, documents, signal: host.signal, log: host.log, warn: host.warn },
      note: (message, place) => context.note(['warn', message, place]),
      rewrites: () => this.compiler.rewrites,
    });
    context.servingRewrites = this.dialect ? [this.dialect] : [];
    context.follow({ parser: PARSERS[choice.name] });
    this.makeCompiler();
  }

  private makeCompiler(): void {
    const { host, engine, engineRewrites, resources, config, request } = this.context;
    // A launch that names SaxonJS, and no dialect, gets that engine's answers even where they are wrong.
    const isCorrected = config.engine !== 'saxonjs' || this.dialect !== undefined;
    const rewrites = [
      ...(this.dialect ? [this.dialect] : []),
      // A copy has the extensions of its build, and no others.
      ...(resources.isCopy ? [] : commonExtensions(engine, this.dialectChoice.name, config, request.inputs)),
      ...(isCorrected && engine.corrections ? [engine.corrections] : []),
      transformCalls,
      ...engineRewrites,
      ...(this.isLaunched ? [adviceOnParams(config.params)] : []),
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

  get partialHost(): PartialCompileOptions {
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

  logStylesheet(version: string | null, modules: { file: string; uri: string }[]): void {
    const { host, choice, engine, config } = this.context;
    const { pass } = this.source;
    if (pass) host.log(`Loading the pass ${displayPath(modules[0]?.file ?? '', config.cwd)}`);
    else host.log(`Engine: ${choice.name} (${engine.description}), because ${choice.reason}`);
    host.log(`XSLT version ${version}, ${modules.length} module${modules.length > 1 ? 's' : ''}`);
    const { name, reason } = this.dialectChoice;
    if (reason) host.log(`Dialect: ${name}, because ${reason}`);
    const read = modules
      .slice(pass?.given ? 1 : 0)
      .filter(({ file }) => !this.context.programs.authorship.isHidden(file))
      .map(({ file, uri }) => (isJarUri(uri) ? `${uri} as ${file}` : displayPath(file, config.cwd)));
    for (const each of new Set(read)) host.read(each);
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
        loadTree: (wanted) => {
          if (shown && wanted === uri) return shown;
          const generated = this.context.request.generated?.modules.find((each) => each.uri === wanted);
          if (generated) return showGenerated(generated, loader);
          const given = givenModuleAt(wanted, loader.inputs);
          if (given) return showGiven(given, wanted, loader);
          // A copy's loader shows the modules of its build.
          return isJarUri(wanted) && !this.context.resources.isCopy
            ? showFromJar(wanted, loader)
            : loader.loadTree(wanted);
        },
      },
      evaluateStatic: this.ignoresConditions
        ? undefined
        : (questions) => {
            this.hasAppliedConditions = true;
            return this.compiler.evaluateStatic(questions);
          },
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
    if (!this.suggestsJava) return;
    this.suggestsJava = false;
    host.log(
      'SaxonJS takes a while to compile so large a stylesheet. With Java, "engine": "fastest" needs a few seconds.',
    );
    host.longCompile();
  }
}
