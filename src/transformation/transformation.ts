import type { Executable, RunSetup } from '../engine/engine';
import type { ExecutionSink } from '../engine/execution';
import { Execution } from '../engine/execution';
import type { Inputs } from '../inputs/inputs';
import type { Place, Problem } from '../problem';
import type { Compiler } from '../program/compiler';
import type { EngineWarnings } from '../program/engine-warnings';
import type { Passes } from '../program/passes';
import { highestStrand, probeFlagsOf } from '../program/probe-flags';
import { Programs } from '../program/programs';
import type { StylesheetDraft } from '../program/stylesheet-draft';
import type { RunOutcome } from '../recording/recording';
import type { Documents } from '../xml/documents';
import type { Check } from './check';
import type { NodePlaces } from './inspection/node-places';
import type { SourceMap } from './source-map';

/** What `prepare` puts together. None of it changes afterwards. */
export interface TransformationParts {
  inputs: Inputs;
  programs: Programs;
  /** Loads the passes as the run starts them, and adds them to `programs`. */
  passes: Passes;
  /** The compiled main program. */
  executable: Executable;
  setup: RunSetup;
  documents: Documents;
  sourceMap: SourceMap;
  nodePlaces: NodePlaces;
  warnings: EngineWarnings;
  /** Whether the engine can call scripts or Java functions. */
  callsExtensions: boolean;
  /** The file for the principal result. */
  output?: string;
  /** Set if this is a copy of a transformation in a build. A copy writes nothing. */
  original?: Original;
  /** Is told what the user's run has given, once that has ended or failed. */
  onOutcome?(outcome: RunOutcome): void;
  /** For a schema or a test suite: reads what the principal result of this or a changed transformation reports. */
  checksIn?(result: string, transformation: Transformation, signal: AbortSignal): Promise<Check[]>;
  /** Set if the user has changed values in it. `base` is the transformation without that. */
  altered?: { base: Transformation; changes: Alteration[] };
  /** Has it outlive its launch, until it is disposed of. */
  detach(): void;
  /** Aborts when the transformation is disposed of. */
  signal: AbortSignal;
  /** Ends all that the transformation has started: runs, compiles and script processes. */
  dispose(): void;
}

/** A value that the user has given a variable or a parameter, as it is shown. */
export interface Alteration {
  name: string;
  value: string;
  /** The declaration. */
  place: Place;
}

export interface RunOptions {
  /** Without one, the user sees nothing of the run. */
  sink?: ExecutionSink;
  setup?: Partial<RunSetup>;
  /** Ends the run before the transformation is disposed of. */
  signal?: AbortSignal;
}

/** A compiled stylesheet with its inputs: what a launcher yields. It can be run any number of times, always alike. */
export interface Transformation extends TransformationParts {
  /** The one way to a run: the user's, a side run, or one that stands in for the caller of a pass. */
  run(options?: RunOptions): Execution;
  /**
   * The same on the same inputs, with the main program and each pass built anew, by the compiler that `adapt`
   * gives. It calls no extension function.
   */
  rebuilt(
    build: (compiler: Compiler) => Promise<StylesheetDraft>,
    adapt?: (compiler: Compiler) => Compiler,
  ): Promise<Transformation>;
}

export function transformationOf(parts: TransformationParts): Transformation {
  return {
    ...parts,
    run({ sink = {}, setup, signal } = {}) {
      const own = { ...parts.setup, logsProbes: sink.recorded !== undefined, ...setup };
      return new Execution(parts.executable, own, sink, AbortSignal.any([parts.signal, signal ?? parts.signal]));
    },
    async rebuilt(build, adapt = (compiler) => compiler) {
      const compiler = adapt(parts.programs.main.compiler);
      const main = await build(compiler);
      const executable = await compiler.compile(main);
      const programs = new Programs(parts.programs.readablePattern, parts.programs.authorship);
      const { table } = programs.add(main.program(), compiler);
      const passes = parts.passes.rebuilt(programs, build, adapt);
      const setup = {
        ...parts.setup,
        passes,
        probeFlags: probeFlagsOf(table),
        strands: highestStrand(table),
        onlyReadsInputs: true,
      };
      return transformationOf({ ...parts, programs, passes, executable, setup });
    },
  };
}

/** The build's own run of a transformation, which has ended or goes on untouched while its copy is debugged. */
export interface Original {
  /** Names it by its stylesheet and its source, for the bottom of the stack. */
  name: string;
  /** Set if the copy's result is not the original's: it says how they differ first. */
  caveat?: string;
  stopsOnEntry(): boolean;
  /** For one that was still running when the copy was made, how long it had run. */
  runningMs?: number;
  /** Whether to show a message of the copy. The build may have shown it already. */
  showsMessage(text: string): boolean;
  /** An error of the copy as the original had it. It is undefined if the original had no such error. */
  confirm(problem: Problem): Promise<Problem | undefined>;
  /** The copy has ended, with this error if any. `isShown` if the user has seen that at a stop. */
  copyEnded(problem: Problem | undefined, isShown: boolean): Promise<void>;
}

/** What is known of a transformation before it is compiled, which is enough to bind breakpoints. */
export type TransformationDraft = Pick<Transformation, 'programs' | 'documents' | 'sourceMap' | 'original'>;
