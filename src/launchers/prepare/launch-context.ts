import type { Engine, Resources } from '../../engine/engine';
import { buildFunctionsIn } from '../../inputs/build-functions';
import type { InputTable } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import type { LaunchConfig } from '../../launch/config';
import { grantReading, whyNoCode } from '../../permissions';
import type { Place } from '../../problem';
import { displayPath } from '../../problem';
import { Authorship } from '../../program/authorship';
import { Programs } from '../../program/programs';
import type { Rewrite } from '../../stylesheet/rewrite';
import { type Conventions, SILENT, XmlLoader, type XmlLog } from '../../xml';
import { Documents } from '../../xml/documents';
import { warningOnce } from '../../xml/log';
import type { EngineChoice } from '../engines';
import type { LauncherServices } from '../launcher';
import { CompiledSchemas } from '../schematron/compiled-schemas';
import { keptAnswer } from './kept-answers';
import type { TransformationRequest } from './request';
import { asksForXInclude } from './saxon-config';
import { isTypedCall } from './typed-calls';

/** A warning or trace line from reading a stylesheet. It is kept so that a launch from the cache can repeat it. */
export type Note = [kind: keyof XmlLog, message: string, place?: Place | null];

/** What all programs of one transformation share: its documents, its engine, and the rewrites that this engine needs. */
export class LaunchContext {
  choice!: EngineChoice;
  engine!: Engine;
  engineRewrites!: Rewrite[];
  /** The other rewrites whose services a run can call. */
  servingRewrites: Rewrite[] = [];
  readonly config: LaunchConfig;
  readonly programs: Programs;
  readonly resources: Resources;
  readonly documents: Documents;
  /** The inputs that the XML loader has asked for on its creation, which are its catalogs. */
  readonly catalogInputs: InputTable;
  readonly notes: Note[] = [];
  private readonly xmlLog: XmlLog;

  private constructor(
    readonly request: TransformationRequest,
    readonly host: LauncherServices,
  ) {
    const { config, inputs, copy, sourceMap } = request;
    this.config = config;
    this.xmlLog = warningOnce(host);
    const log: XmlLog = {
      warn: (message, place) => this.note(['warn', message, place]),
      trace: (message) => this.note(['trace', message]),
    };
    const loader = copy?.loader ?? new XmlLoader({ catalogs: config.catalogs, log, inputs });
    this.catalogInputs = new Map(inputs.used);
    const isAskedFor = (module: string): boolean =>
      config.showGenerated || host.stopRequests().breakpoints.some(({ file }) => file === module);
    const recognizer = new CompiledSchemas(loader, config.catalogs);
    this.programs = new Programs(
      sourceMap.readablePattern,
      new Authorship({ maps: request.generated?.maps ?? [], recognizer, isAskedFor }),
    );
    const onRead = (file: string): void => host.read(displayPath(file, config.cwd));
    this.documents = new Documents(loader, { warn: host.warn, onRead });
    this.resources = this.resourcesOf(this.documents, () => this.engineRewrites);
    this.follow({ xinclude: config.xinclude || asksForXInclude(config.saxonConfig, loader) });
  }

  /** Throws a `Problem` for a catalog that cannot be read, or an engine that is not installed. */
  static async open(
    request: TransformationRequest,
    choice: EngineChoice,
    host: LauncherServices,
  ): Promise<LaunchContext> {
    const context = new LaunchContext(request, host);
    await context.use(choice).catch(async (error: unknown) => {
      if (!choice.fallback) throw error;
      await context.use(await choice.fallback(error));
    });
    return context;
  }

  /** Whether the files alone decide the program, so that it can be kept for the next launch. */
  get keepsPrograms(): boolean {
    const { copy, inputs } = this.request;
    return (
      !copy &&
      !inputs.has('given') &&
      !inputs.has('redirections') &&
      Object.keys(buildFunctionsIn(inputs)?.calls ?? {}).length === 0
    );
  }

  async use(choice: EngineChoice): Promise<void> {
    const classpath = [...(choice.classpath ?? []), ...(this.request.methodJars ?? [])];
    this.engine = await this.host.engines.get(choice.name, classpath, this.host, choice.saxonOptions);
    this.choice = choice;
    grantReading(...(this.engine.classpath ?? []));
    this.host.reading({ ...this.request, engine: choice }, this.engine);
    const { inputs } = this.request;
    if (!inputs.isSealed) inputs.keep(Tokens.of('classpath'), Tokens.from(this.engine.classpath ?? []));
    this.follow({ classpath: inputs.list(['classpath'], () => [], []) });
    this.engineRewrites = this.engine.rewrites(this.documents);
  }

  /** Changes how documents are read from now on. A copy reads them as its build did. */
  follow(conventions: Partial<Conventions>): void {
    if (!this.request.copy) this.documents.loader.follow(conventions);
  }

  /** Resources that log nothing and whose reads do not count as the run's, for a run that may take a wrong path. */
  quietResources(): Resources {
    const loader = new XmlLoader({ catalogs: this.config.catalogs, inputs: this.request.inputs.aside() });
    loader.follow(this.documents.loader.conventions);
    const documents = new Documents(loader, { ...SILENT, onRead: () => undefined });
    const rewrites = this.engine.rewrites(documents);
    return this.resourcesOf(documents, () => rewrites);
  }

  note([kind, message, place]: Note): void {
    this.notes.push([kind, message, place]);
    this.xmlLog[kind](message, place ?? undefined);
  }

  private resourcesOf(documents: Documents, engineRewrites: () => Rewrite[]): Resources {
    const { inputs } = documents.loader;
    const { copy } = this.request;
    return {
      isCopy: copy !== undefined,
      isReplay: inputs.isSealed,
      seal: inputs.isSealed ? 'a recording runs no script or class, and reads nothing outside itself' : whyNoCode(),
      readXml: (uri) => documents.read(uri),
      readText: (uri, encoding) => documents.readText(uri, encoding),
      call: (name, argument) =>
        [...engineRewrites(), ...this.servingRewrites]
          .find(({ services }) => services?.[name])
          ?.services?.[name]?.(argument),
      input: async (question, own = '') => {
        const [kind, name = ''] = new Tokens(question).rest();
        if (kind === 'isTyped') return Tokens.of(isTypedCall(name, this.host.typedExpressions(), this.programs));
        if (copy) return copy.input(question, documents);
        if (kind === 'variable') return inputs.once(question, () => Tokens.of(process.env[name]));
        if (kind === 'variables') return inputs.once(question, () => Tokens.from(Object.keys(process.env)));
        return keptAnswer(question, inputs, async () => own);
      },
    };
  }
}
