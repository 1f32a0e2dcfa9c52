import type { Executable, RunSetup } from '../engine/engine';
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
}
