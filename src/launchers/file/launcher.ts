import type { Executable, RunSetup } from '../../engine/engine';
import type { LaunchConfig } from '../../launch/config';
import type { Place } from '../../problem';
import type { Program } from '../../program/build';
import type { Compiler } from '../../program/compiler';
import { EngineWarnings } from '../../program/engine-warnings';
import type { Stylesheet } from '../../stylesheet/model';
import type { Rewrite } from '../../stylesheet/rewrite';
import { fileToUri } from '../../xml';
import type { Documents } from '../../xml/documents';
import { type DitaLaunch, prepareDitaLaunch, unresolvedReferenceWarning } from '../dita';
import { chooseEngine, type Engines } from './engines';
import { freshProgram } from './fresh-program';
import { LaunchContext } from './launch-context';
import { paramExpressions } from './params';
import { recallProgram } from './recalled-program';
import { runSetupOf } from './run-setup';

export interface PrepareHost {
  signal: AbortSignal;
  engines: Engines;
  log(message: string): void;
  trace(message: string): void;
  warn(message: string, place?: Place): void;
  /** It can also come later, when a run needs code that is not compiled yet. */
  progress(message: string): void;
  endProgress(): void;
  /** The probes are known, and the compile is yet to come. */
  instrumented(program: Program, dita: DitaLaunch | undefined, documents: Documents): void;
}

/** A launch that is ready to run, any number of times. */
export interface Prepared {
  /** With what `ditaOt` supplies. */
  config: LaunchConfig;
  program: Program;
  compiled: Executable;
  setup: RunSetup;
  compiler: Compiler;
  rewrites: Rewrite[];
  documents: Documents;
  warnings: EngineWarnings;
  /** Whether the engine can call scripts or Java functions. */
  callsExtensions: boolean;
  /** Reads the stylesheet into new trees, for a program that is instrumented in another way. */
  reload(): Promise<Stylesheet>;
}

/** A program whose probes are known. */
export interface Draft {
  program: Program;
  dotnet?: RunSetup['dotnet'];
  compile(setup: RunSetup, warnings: EngineWarnings): Promise<Executable>;
}

/** Everything between a launch configuration and the first run. Throws a `Problem`. */
export async function prepare(launch: LaunchConfig, host: PrepareHost): Promise<Prepared> {
  const dita = launch.ditaOt ? await prepareDitaLaunch(launch, host) : undefined;
  const config = dita?.config ?? launch;
  const context = await LaunchContext.open(config, chooseEngine(config, dita?.saxonClasspath), host);
  const draft = (await recallProgram(context)) ?? (await freshProgram(context));
  const { program } = draft;
  const { documents, compiler, rewrites, resources } = context;

  const sourceUri = config.xml === undefined ? undefined : fileToUri(config.xml);
  if (sourceUri) documents.read(sourceUri);
  const warning = sourceUri && !dita ? unresolvedReferenceWarning(sourceUri, documents.loader) : undefined;
  if (warning) host.warn(warning.message, warning.place);
  for (const name of Object.keys(paramExpressions(launch.params, program.outline.namespaces))) {
    if (name in program.outline.params) continue;
    host.warn(`The stylesheet has no parameter ${name.replace('Q{}', '')}; its value is not used`);
  }
  host.instrumented(program, dita, documents);

  const { setup, problem } = runSetupOf(config, warning?.params ?? {}, program, { dotnet: draft.dotnet, resources });
  const warnings = new EngineWarnings(program.outline, host.warn);
  const compiled = await draft.compile(setup, warnings);
  context.logCompile();
  if (problem) throw problem;
  const callsExtensions = context.choice.name !== 'saxonjs';
  return {
    config,
    callsExtensions,
    program,
    compiled,
    setup,
    compiler,
    rewrites,
    documents,
    warnings,
    reload: () => context.load(),
  };
}
