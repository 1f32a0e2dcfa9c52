import path from 'node:path';
import type { RunSetup } from '../../engine/engine';
import { Problem } from '../../problem';
import { EngineWarnings } from '../../program/engine-warnings';
import { Passes } from '../../program/passes';
import { highestStrand, probeFlagsOf } from '../../program/probe-flags';
import { NodePlaces } from '../../transformation/inspection/node-places';
import type { Transformation } from '../../transformation/transformation';
import { transformationOf } from '../../transformation/transformation';
import { fileToUri, SILENT } from '../../xml';
import type { EngineChoice } from '../engines';
import type { LauncherServices } from '../launcher';
import { freshProgram } from './fresh-program';
import { LaunchContext } from './launch-context';
import type { Start } from './launched-start';
import { launchedStart } from './launched-start';
import { openingEngine } from './opening-engine';
import { paramExpressions } from './params';
import { passLoaderFor } from './pass-loader';
import type { ProgramSource } from './program-loader';
import { ProgramLoader } from './program-loader';
import { recallProgram } from './recalled-program';
import type { TransformationRequest } from './request';
import { packagesIn } from './saxon-config';

/** The one place where a transformation is assembled: it loads and compiles the stylesheet. Throws a `Problem`. */
export async function prepare(request: TransformationRequest, host: LauncherServices): Promise<Transformation> {
  const { config, inputs, copy } = request;
  const lifetime = new AbortController();
  const { signal } = lifetime;
  const dispose = (): void => lifetime.abort(host.signal.reason ?? new Problem('The run has ended'));
  const detach = (): void => host.signal.removeEventListener('abort', dispose);
  if (host.signal.aborted) dispose();
  host.signal.addEventListener('abort', dispose);
  signal.addEventListener('abort', detach);
  const loaderOn = async (choice: EngineChoice, services: LauncherServices): Promise<ProgramLoader> => {
    const context = await LaunchContext.open(request, choice, { ...services, signal });
    return new ProgramLoader(context, copy?.main ?? launchedSource(context));
  };
  try {
    const loader = await loaderOn(
      request.engine ?? openingEngine(config, inputs, request.toolkitClasspath, host),
      host,
    );
    return await assemble(loader, { dispose, detach }).catch(async (error: unknown) => {
      if (request.engine) throw error;
      const { retryOnJava } = await import('./second-opinion.js');
      return retryOnJava(error, loader, async (choice, quiet) =>
        assemble(await loaderOn(choice, quiet), { dispose, detach }),
      );
    });
  } catch (error) {
    dispose();
    throw error;
  }
}

function launchedSource({ config, documents, request }: LaunchContext): ProgramSource {
  const named = [...new Set(config.packages)].map((file) => ({ uri: fileToUri(file) }));
  return {
    uri: request.generated?.modules[0]?.uri ?? fileToUri(config.stylesheet as string),
    packages: [...named, ...packagesIn(config.saxonConfig, documents.loader)],
    paramsFor: (namespaces) => paramExpressions(config.params, namespaces),
  };
}

async function assemble(
  loader: ProgramLoader,
  lifetime: Pick<Transformation, 'dispose' | 'detach'>,
): Promise<Transformation> {
  const { context } = loader;
  const { config, host, documents, programs } = context;
  const { inputs, sourceMap, copy, original, onOutcome, checksIn } = context.request;
  const draft = (await (copy ? copy.draftOf(loader) : recallProgram(loader))) ?? (await freshProgram(loader));
  const { program, hostModule } = draft;
  const { start, problem }: Start = copy ?? launchedStart(context, program);
  host.preparing({ programs, documents, sourceMap, original });
  programs.add(program, loader.compiler);

  // A build has given Saxon's warnings already.
  const warnings = new EngineWarnings(programs, copy ? SILENT.warn : host.warn);
  const passes = new Passes(programs, passLoaderFor(context, warnings));
  const setup: RunSetup = {
    params: {},
    baseOutputUri: fileToUri(config.output ?? config.cwd + path.sep),
    clock: Number(inputs.list(['clock'], () => [Date.now()], [Date.now()])[0]),
    probeFlags: probeFlagsOf(program.table),
    strands: highestStrand(program.table),
    hostModule,
    computations: loader.dialect?.computations,
    passes,
    resources: context.resources,
    handsOverAnswers: config.record !== undefined,
    ...start,
  };
  const executable = await draft.compile(warnings, setup);
  loader.logCompile(executable);
  if (problem) throw problem;
  return transformationOf({
    ...{
      inputs,
      programs,
      passes,
      executable,
      setup,
      documents,
      sourceMap,
      warnings,
      original,
      onOutcome,
      checksIn,
      ...lifetime,
    },
    nodePlaces: new NodePlaces(documents.loader, sourceMap),
    callsExtensions: context.engine.callsExtensions === true || hostModule !== undefined,
    output: config.output,
    signal: host.signal,
  });
}
