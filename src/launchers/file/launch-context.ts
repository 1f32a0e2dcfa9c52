import type { Engine, Resources } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import type { Place } from '../../problem';
import { displayPath } from '../../problem';
import type { Rewrite } from '../../stylesheet/rewrite';
import { type Conventions, type FileStates, watchFiles, XmlLoader, type XmlLog } from '../../xml';
import { Documents } from '../../xml/documents';
import { warningOnce } from '../../xml/log';
import type { EngineChoice } from '../engines';
import type { LauncherServices } from '../launcher';
import { asksForXInclude } from './saxon-config';

/** A warning or trace line from reading a stylesheet. It is kept so that a launch from the cache can repeat it. */
export type Note = [kind: keyof XmlLog, message: string, place?: Place | null];

/** For the copy of a transformation in a build: where its files and its other inputs come from. */
export interface CopySource extends Required<Pick<Resources, 'askOriginal'>> {
  loader: XmlLoader;
}

/** What all programs of one launch share: its documents, its engine, and the rewrites that this engine needs. */
export class LaunchContext {
  choice!: EngineChoice;
  engine!: Engine;
  engineRewrites!: Rewrite[];
  /** The other rewrites whose services a run can call. */
  servingRewrites: Rewrite[] = [];
  resources!: Resources;
  documents!: Documents;
  /** The state of the catalog files that the XML loader read when it was created. */
  catalogFiles: FileStates = {};
  readonly notes: Note[] = [];
  private readonly xmlLog: XmlLog;

  private constructor(
    readonly config: LaunchConfig,
    readonly host: LauncherServices,
    private readonly copy?: CopySource,
  ) {
    this.xmlLog = warningOnce(host);
  }

  /** Throws a `Problem` for a catalog that cannot be read, or an engine that is not installed. */
  static async open(
    config: LaunchConfig,
    choice: EngineChoice,
    host: LauncherServices,
    copy?: CopySource,
  ): Promise<LaunchContext> {
    const context = new LaunchContext(config, host, copy);
    const log: XmlLog = {
      warn: (message, place) => context.note(['warn', message, place]),
      trace: (message) => context.note(['trace', message]),
    };
    const [loader, catalogFiles] = await watchFiles(
      async () => copy?.loader ?? new XmlLoader({ catalogs: config.catalogs, log }),
    );
    const onRead = (file: string): void => host.read(displayPath(file, config.cwd));
    context.catalogFiles = catalogFiles;
    context.documents = new Documents(loader, { warn: host.warn, onRead });
    context.follow({ xinclude: config.xinclude || asksForXInclude(config.saxonConfig, loader) });
    await context.use(choice).catch(async (error: unknown) => {
      if (!choice.fallback) throw error;
      await context.use(await choice.fallback(error));
    });
    return context;
  }

  async use(choice: EngineChoice): Promise<void> {
    this.engine = await this.host.engines.get(choice.name, choice.classpath, this.host, choice.saxonOptions);
    this.choice = choice;
    this.follow({ classpath: this.engine.classpath ?? [] });
    this.engineRewrites = this.engine.rewrites(this.documents);
    const rewrites = (): Rewrite[] => [...this.engineRewrites, ...this.servingRewrites];
    this.resources = { ...resourcesOf(this.documents, rewrites), askOriginal: this.copy?.askOriginal };
  }

  /** Changes how documents are read from now on. A copy reads them as its build did. */
  follow(conventions: Partial<Conventions>): void {
    if (!this.copy) this.documents.loader.follow(conventions);
  }

  /** Resources that read the same files afresh and log nothing, for a run that the user does not see. */
  quietResources(): Resources {
    const ignore = (): void => undefined;
    const loader = new XmlLoader({ catalogs: this.config.catalogs, log: { warn: ignore, trace: ignore } });
    loader.follow(this.documents.loader.conventions);
    const documents = new Documents(loader, { warn: ignore, onRead: ignore });
    const rewrites = [...this.engine.rewrites(documents), ...this.servingRewrites];
    return resourcesOf(documents, () => rewrites);
  }

  note([kind, message, place]: Note): void {
    this.notes.push([kind, message, place]);
    this.xmlLog[kind](message, place ?? undefined);
  }
}

function resourcesOf(documents: Documents, rewrites: () => Rewrite[]): Resources {
  return {
    readXml: (uri) => documents.read(uri),
    readText: (uri, encoding) => documents.readText(uri, encoding),
    call: (name, argument) =>
      rewrites()
        .find(({ services }) => services?.[name])
        ?.services?.[name]?.(argument),
  };
}
