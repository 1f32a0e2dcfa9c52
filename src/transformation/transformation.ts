import type { Executable, RunSetup } from '../engine/engine';
import type { Problem } from '../problem';
import type { EngineWarnings } from '../program/engine-warnings';
import type { Passes } from '../program/passes';
import type { Programs } from '../program/programs';
import type { Documents } from '../xml/documents';
import type { SourceMap } from './source-map';

/** A compiled stylesheet with its input: what a launcher yields. It can be run any number of times, always alike. */
export interface Transformation {
  programs: Programs;
  /** Loads the passes as the run starts them, and adds them to `programs`. */
  passes: Passes;
  /** The compiled main program. */
  executable: Executable;
  setup: RunSetup;
  documents: Documents;
  sourceMap: SourceMap;
  warnings: EngineWarnings;
  /** Whether the engine can call scripts or Java functions. */
  callsExtensions: boolean;
  /** The file for the principal result. */
  output?: string;
  /** Set if this is a copy of a transformation in a build. A copy writes nothing. */
  original?: Original;
}

/** The build's own run of a transformation, which has ended or goes on untouched while its copy is debugged. */
export interface Original {
  /** Names it by its stylesheet and its source, for the bottom of the stack. */
  name: string;
  stopsOnEntry: boolean;
  /** For one that was still running when the copy was made, how long it had run. */
  runningMs?: number;
  /** Whether to show a message of the copy. The build may have shown it already. */
  showsMessage(text: string): boolean;
  /** An error of the copy as the original had it. It is undefined if the original had no such error. */
  confirm(problem: Problem): Promise<Problem | undefined>;
  /** The copy has ended, with this error if any. `isShown` if the user has seen that at a stop. */
  copyEnded(problem: Problem | undefined, isShown: boolean): Promise<void>;
}
