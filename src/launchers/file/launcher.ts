import type { LaunchConfig } from '../../launch/config';
import type { Place } from '../../problem';
import { EngineWarnings } from '../../program/engine-warnings';
import { Passes } from '../../program/passes';
import { Programs } from '../../program/programs';
import type { SourceMap } from '../../transformation/source-map';
import type { Transformation } from '../../transformation/transformation';
import { fileToUri, type XmlLoader } from '../../xml';
import type { EngineChoice } from '../engines';
import type { LauncherServices } from '../launcher';
import { freshProgram } from './fresh-program';
import { readInputs } from './inputs';
import { LaunchContext } from './launch-context';
import { openingEngine } from './opening-engine';
import { paramExpressions } from './params';
import { passHostFor } from './pass-host';
import { ProgramLoader } from './program-loader';
import { recallProgram } from './recalled-program';
import { runSetupOf } from './run-setup';
import { packagesIn } from './saxon-config';

/** What another launcher can add to a launch of one stylesheet on one source. */
export interface FileOptions {
  sourceMap: SourceMap;
  /** The jars of a toolkit that ships a supported Saxon. */
  toolkitClasspath?: string[];
  /** The parameters that the user gave, where `config.params` also holds some that a toolkit supplies. */
  userParams?: LaunchConfig['params'];
  /** Looks for a reason why the source will not give the expected result. Its `params` let the run finish anyway. */
  checkSource?(
    uri: string,
    loader: XmlLoader,
    moduleFiles: string[],
  ): { message: string; place: Place; params: LaunchConfig['params'] } | undefined;
}

/** Loads and compiles the launch's stylesheet, and sets up its run. Throws a `Problem`. */
export async function prepareFile(
  config: LaunchConfig,
  host: LauncherServices,
  options: FileOptions,
): Promise<Transformation> {
  const loaderOn = async (choice: EngineChoice, own: LauncherServices): Promise<ProgramLoader> => {
    const context = await LaunchContext.open(config, choice, own);
    const packages = [
      ...[...new Set(config.packages)].map((file) => ({ uri: fileToUri(file) })),
      ...packagesIn(config.saxonConfig, context.documents.loader),
    ];
    return new ProgramLoader(context, {
      uri: fileToUri(config.stylesheet as string),
      packages,
      paramsFor: (namespaces) => paramExpressions(config.params, namespaces),
    });
  };
  const loader = await loaderOn(openingEngine(config, options.toolkitClasspath, host), host);
  return prepareWith(loader, options).catch(async (error: unknown) => {
    const { retryOnJava } = await import('./second-opinion.js');
    return retryOnJava(error, loader, async (choice, own) => prepareWith(await loaderOn(choice, own), options));
  });
}

async function prepareWith(loader: ProgramLoader, options: FileOptions): Promise<Transformation> {
  const { context } = loader;
  const { config, host } = context;
  const { sourceMap, userParams = config.params } = options;
  const draft = (await recallProgram(loader)) ?? (await freshProgram(loader));
  const { outline } = draft.program;
  const { documents } = context;

  const { sourceUri, sourceJson } = readInputs(context, draft.program);
  const moduleFiles = outline.modules.map(({ file }) => file);
  const warning = sourceUri ? options.checkSource?.(sourceUri, documents.loader, moduleFiles) : undefined;
  if (warning) host.warn(warning.message, warning.place);
  for (const name of Object.keys(paramExpressions(userParams, outline.namespaces))) {
    if (name in outline.params) continue;
    host.warn(`The stylesheet has no parameter ${name.replace('Q{}', '')}; its value is not used`);
  }
  const programs = new Programs(sourceMap.readablePattern);
  host.preparing({ programs, documents, sourceMap });
  programs.add(draft.program, loader.compiler);

  const { hostModule } = draft;
  const warnings = new EngineWarnings(programs, host.warn);
  const passes = new Passes(programs, passHostFor(context, warnings));
  const services = {
    hostModule,
    computations: loader.dialect?.computations,
    sourceJson,
    passes,
    resources: context.resources,
  };
  const { setup, problem } = runSetupOf(config, warning?.params ?? {}, draft.program, services);
  const executable = await draft.compile(warnings, setup);
  loader.logCompile(executable);
  if (problem) throw problem;
  const callsExtensions = context.engine.callsExtensions === true || hostModule !== undefined;
  return {
    programs,
    passes,
    executable,
    setup,
    documents,
    sourceMap,
    warnings,
    callsExtensions,
    output: config.output,
  };
}
