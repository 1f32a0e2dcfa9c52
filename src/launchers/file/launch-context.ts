import path from 'node:path';
import { newDotnetLaunch } from '../../dialects/dotnet';
import type { Resources } from '../../engine/engine';
import { rewritesFor } from '../../engine/saxonjs/rewrites/rewrites';
import type { LaunchConfig } from '../../launch/config';
import { displayPath, type Place } from '../../problem';
import { Compiler } from '../../program/compiler';
import { ProgramCache } from '../../program/program-cache';
import { loadStylesheet } from '../../stylesheet/load';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite } from '../../stylesheet/rewrite';
import { type FileStates, fileToUri, watchFiles, XmlLoader, type XmlLog } from '../../xml';
import { Documents } from '../../xml/documents';
import { warningOnce } from '../../xml/log';
import type { EngineChoice } from './engines';
import type { PrepareHost } from './launcher';
import { paramExpressions } from './params';

/** What the reader of a stylesheet has said, so that a cached launch can say it too. */
export type Note = [kind: keyof XmlLog, message: string, place?: Place | null];

/** The tools of one launch: its documents, its engine with the rewrites for that, and its compiler. */
export class LaunchContext {
  choice!: EngineChoice;
  compiler!: Compiler;
  rewrites!: Rewrite[];
  resources!: Resources;
  dotnet?: ReturnType<typeof newDotnetLaunch>;
  documents!: Documents;
  /** The catalogs that the loader has read in advance. */
  catalogFiles: FileStates = {};
  readonly notes: Note[] = [];
  readonly cache: ProgramCache;
  /** Shown if the next compile does not come from the cache. */
  hint?: string;
  private readonly xmlLog: XmlLog;
  private compileStart?: number;

  private constructor(
    readonly config: LaunchConfig,
    readonly host: PrepareHost,
  ) {
    this.cache = new ProgramCache(config.stylesheet as string);
    this.xmlLog = warningOnce(host);
  }

  /** Throws a `Problem` for a catalog that cannot be read, or an engine that is not installed. */
  static async open(config: LaunchConfig, choice: EngineChoice, host: PrepareHost): Promise<LaunchContext> {
    const context = new LaunchContext(config, host);
    const log: XmlLog = {
      warn: (message, place) => context.note(['warn', message, place]),
      trace: (message) => context.note(['trace', message]),
    };
    const [loader, catalogFiles] = await watchFiles(async () => new XmlLoader({ catalogs: config.catalogs, log }));
    const onRead = (file: string): void => host.log(`Read ${displayPath(file, config.cwd)}`);
    context.catalogFiles = catalogFiles;
    context.documents = new Documents(loader, { warn: host.warn, onRead });
    await context.use(choice);
    return context;
  }

  async use(choice: EngineChoice): Promise<void> {
    const { host } = this;
    const engine = await host.engines.get(choice.name, choice.classpath, host);
    this.choice = choice;
    this.dotnet = choice.name === 'compiled' ? newDotnetLaunch(host) : undefined;
    const general = rewritesFor({ engine: choice.name, documents: this.documents });
    this.rewrites = this.dotnet ? [this.dotnet, ...general] : general;
    this.resources = resourcesOf(this.documents, this.rewrites);
    this.compiler = new Compiler(engine, choice.name, this.rewrites, {
      signal: host.signal,
      warn: host.warn,
      resources: this.resources,
      onCompile: () => this.announceCompile(),
      load: () => this.load(),
    });
  }

  load(): Promise<Stylesheet> {
    return loadStylesheet(fileToUri(this.config.stylesheet as string), {
      loader: this.documents.loader,
      paramsFor: (namespaces) => paramExpressions(this.config.params, namespaces),
      evaluateStatic: (questions) => this.compiler.evaluateStatic(questions),
    });
  }

  /** The same files, read anew and without a word. */
  quietResources(): Resources {
    const ignore = (): void => undefined;
    const loader = new XmlLoader({ catalogs: this.config.catalogs, log: { warn: ignore, trace: ignore } });
    const documents = new Documents(loader, { warn: ignore, onRead: ignore });
    return resourcesOf(documents, rewritesFor({ engine: this.choice.name, documents }));
  }

  note([kind, message, place]: Note): void {
    this.notes.push([kind, message, place]);
    this.xmlLog[kind](message, place ?? undefined);
  }

  logStylesheet(version: string | null, modules: { file: string }[]): void {
    const { host, choice } = this;
    host.log(`Engine: ${choice.name} (${this.compiler.engine.description}), because ${choice.reason}`);
    host.log(`XSLT version ${version}, ${modules.length} module${modules.length > 1 ? 's' : ''}`);
    for (const { file } of modules) host.log(`Read ${displayPath(file, this.config.cwd)}`);
  }

  logCompile(): void {
    const seconds = this.compileStart && ((Date.now() - this.compileStart) / 1000).toFixed(1);
    this.host.log(seconds ? `Compiled in ${seconds} s` : 'Compiled stylesheet taken from the cache');
  }

  private announceCompile(): void {
    this.compileStart ??= Date.now();
    this.host.progress(`Compiling ${path.basename(this.config.stylesheet as string)}`);
    if (this.hint) this.host.log(this.hint);
    this.hint = undefined;
  }
}

function resourcesOf(documents: Documents, rewrites: Rewrite[]): Resources {
  return {
    readXml: (uri) => documents.read(uri),
    readText: (uri, encoding) => documents.readText(uri, encoding),
    call: (name, argument) => rewrites.find(({ services }) => services?.[name])?.services?.[name]?.(argument),
  };
}
