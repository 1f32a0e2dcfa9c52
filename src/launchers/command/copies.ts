import type { Executable, RunSetup } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import { Problem } from '../../problem';
import type { Compiler } from '../../program/compiler';
import { EngineWarnings } from '../../program/engine-warnings';
import { Passes, type PassLoader } from '../../program/passes';
import { highestStrand, probeFlagsOf } from '../../program/probe-flags';
import type { Program } from '../../program/program';
import { Programs } from '../../program/programs';
import type { SourceMap } from '../../transformation/source-map';
import type { Transformation } from '../../transformation/transformation';
import { displayUri, isFileUri } from '../../xml';
import { stringLiteral } from '../../xpath/ast';
import { XSLT } from '../../xpath/names';
import { freshProgram } from '../file/fresh-program';
import { LaunchContext } from '../file/launch-context';
import { passHostFor } from '../file/pass-host';
import { ProgramLoader } from '../file/program-loader';
import type { LauncherServices } from '../launcher';
import { CopiedLoader } from './copied-loader';
import type { CompiledPackage, Held } from './held';
import type { ModuleFiles } from './module-files';
import { Tokens, valueAsXPath } from './tokens';
import { treeText } from './tree-text';

interface Main {
  /** What it was made for: the engine, and the files that its modules are shown in. */
  madeFor: [engine: unknown, files: string];
  program: Program;
  compiler: Compiler;
  executable: Executable;
}

/** The URI of a package's main module, and for each module the user's file that it is shown in, if any. */
interface AddedPackage {
  uri: string;
  files: (string | undefined)[];
}

const ignore = (): void => undefined;

/** Makes the copies of a build's transformations. A stylesheet is instrumented once, however often it runs. */
export class Copies {
  private readonly mains = new WeakMap<CompiledPackage, Main>();

  /** `caveat` is told of each way in which a copy may differ from its original. */
  constructor(
    private readonly config: LaunchConfig,
    private readonly host: LauncherServices,
    private readonly sourceMap: SourceMap,
    private readonly moduleFiles: ModuleFiles,
    private readonly caveat: (message: string) => void,
  ) {}

  /** Throws a `Problem`. */
  async of(held: Held): Promise<Transformation> {
    const { config, host, sourceMap } = this;
    const loader = new CopiedLoader({ catalogs: config.catalogs, log: { warn: ignore, trace: ignore } }, config.cwd);
    const packages = await this.addPackages(held.packages, held, loader);
    const mentions = await this.mentionsIn(held);
    if (mentions(/collection\s*\(/) && (await held.ask(Tokens.of('hasOwnCollections'))) === Tokens.of(true)) {
      this.caveat("The build has collections of its own, which a copy cannot read. It gets Saxon's standard ones.");
    }

    const context: LaunchContext = await LaunchContext.open(
      { ...config, engine: 'saxon-java' },
      { name: 'saxon-java', reason: 'the build runs it', classpath: held.saxonJars },
      { ...host, log: host.trace },
      { loader, askOriginal: this.relay(held, loader, mentions(/generate-id/), (uri) => context.documents.read(uri)) },
    );
    const { documents, resources } = context;
    const programs = new Programs(sourceMap.readablePattern);
    // The build has given Saxon's warnings already.
    const warnings = new EngineWarnings(programs, ignore);
    const own = packages.slice(0, 1 + held.usedPackages.length);
    const { program, compiler, executable } = await this.mainOf(held, context, own, warnings);
    host.preparing({ programs, documents, sourceMap });
    programs.add(program, compiler);
    const passHost = passHostFor(context, warnings);
    const locate: PassLoader['locate'] = async (request) => {
      // An original that still runs may have compiled further passes.
      await held.update(0);
      packages.push(...(await this.addPackages(held.packages.slice(packages.length), held, loader)));
      return passHost.locate(request);
    };
    const passes = new Passes(programs, { ...passHost, locate });
    const probes = { probeFlags: probeFlagsOf(program.table), strands: highestStrand(program.table) };
    const setup = {
      ...entryOf(new Tokens(await held.ask(Tokens.of('entry')))),
      params: {},
      baseOutputUri: 'file:///',
      clock: 0,
      resources,
      passes,
      ...probes,
    };
    return { programs, passes, executable, setup, documents, sourceMap, warnings, callsExtensions: true };
  }

  private async addPackages(packages: CompiledPackage[], held: Held, loader: CopiedLoader): Promise<AddedPackage[]> {
    const marked = this.host.stopRequests().breakpoints.flatMap(({ file }) => file ?? []);
    const added: AddedPackage[] = [];
    for (const compiled of packages) {
      const files = await this.moduleFiles.originalsOf(compiled, held, marked);
      added.push({ files, uri: loader.addPackage(compiled, await held.textsOf(compiled), files) });
    }
    return added;
  }

  private async mainOf(
    held: Held,
    context: LaunchContext,
    packages: AddedPackage[],
    warnings: EngineWarnings,
  ): Promise<Main> {
    const top = held.packages[0] as CompiledPackage;
    const madeFor: Main['madeFor'] = [context.engine, JSON.stringify(packages)];
    const known = this.mains.get(top);
    if (known?.madeFor.every((each, at) => each === madeFor[at])) return known;
    const [uri = '', ...used] = packages.map((each) => each.uri);
    const params = staticParams(new Tokens(await held.ask(Tokens.of('staticParams'))));
    const loader = new ProgramLoader(context, {
      uri,
      packages: used.map((each) => ({ uri: each })),
      paramsFor: () => params,
    });
    const { program, compile } = await freshProgram(loader);
    const main = { madeFor, program, compiler: loader.compiler, executable: await compile(warnings) };
    this.mains.set(top, main);
    return main;
  }

  private async mentionsIn(held: Held): Promise<(pattern: RegExp) => boolean> {
    const texts = (await Promise.all(held.packages.map((compiled) => held.textsOf(compiled)))).flat();
    return (pattern) => texts.some(({ text }) => pattern.test(text));
  }

  /** Passes the host's questions on, and learns from the answers which documents the copy has. */
  private relay(
    held: Held,
    loader: CopiedLoader,
    usesIds: boolean,
    onDocument: (uri: string) => void,
  ): (question: string) => Promise<string> {
    const seen = new Set<string>();
    return async (question) => {
      const asked = new Tokens(question);
      const [kind, subject] = [asked.text(), asked.text()];
      if (kind === 'isTyped') return Tokens.of(this.host.typedExpressions().some((text) => text.includes(subject)));
      const answer = await held.ask(question);
      if (kind === 'document' && answer === Tokens.of('unknown')) {
        const cause = `the build did not load ${displayUri(subject)}`;
        if (!isFileUri(loader.resolve(subject, subject)))
          throw new Problem(`${cause}, which only its resolvers could find`);
        this.host.trace(`Reading from disk, as ${cause}`);
      }
      if (kind !== 'tree' || seen.has(subject)) return answer;
      seen.add(subject);
      const fields = new Tokens(answer);
      const [loadedBy, isTiny] = [fields.optional(), fields.text(), fields.text(), fields.text()];
      if (usesIds && isTiny !== 'true') {
        this.caveat('The build has a document as a DOM or the like, for whose nodes a copy generates other ids.');
      }
      const tree = treeText(fields);
      const names = [loadedBy, tree.systemId].filter((name) => name !== undefined);
      for (const name of tree.isDocument ? (names.length > 0 ? names : [`urn:xslt-dap:tree:${subject}`]) : []) {
        const uri = loader.addDocument(name, tree);
        if (uri) onDocument(uri);
      }
      return answer;
    };
  }
}

function entryOf(answer: Tokens): Pick<RunSetup, 'initialTemplate' | 'initialMode' | 'copy'> {
  const [initialTemplate, mode, isOneTemplate, ...templateParams] = answer.rest();
  const copy = { startsWithOneTemplate: isOneTemplate === 'true', templateParams: templateParams as string[] };
  return { initialTemplate, initialMode: mode === `Q{${XSLT}}unnamed` ? '#unnamed' : mode, copy };
}

/** The values that the build gave its compiler. Any of them can be for a static parameter. */
function staticParams(answer: Tokens): Record<string, string> {
  return Object.fromEntries(
    answer.counted(() => {
      const name = answer.text();
      const cause = `the static parameter ${name.replace('Q{}', '')} holds a node, a function or a Java object`;
      return [name, valueAsXPath(new Tokens(answer.text())) ?? `error((),${stringLiteral(cause)})`];
    }),
  );
}
