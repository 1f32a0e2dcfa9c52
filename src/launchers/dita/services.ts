import type { Place } from '../../problem';
import type { ResidentToolkit } from './build/run-toolkit';

/** What preparing a launch needs from whoever asks for it. */
export interface DitaServices {
  signal: AbortSignal;
  progress(message: string): void;
  log(message: string): void;
  warn(message: string, place?: Place): void;
  /** Set if the transformations of preprocessing are debugged. */
  watcher?: PreprocessingWatcher;
  /** Set if further builds are likely to follow. */
  resident?: ResidentToolkit;
  /** Has the user's edits of a file followed from this content. */
  follow?(file: string, bytes: Buffer): void;
}

/** A message or an error of one of preprocessing's stylesheets. */
export interface StepEvent {
  kind: 'message' | 'error';
  text: string;
  place?: Place;
  /** The author's names for the topic that the step ran on. There are none if it ran on a map. */
  topics: string[];
}

/** What is kept of a build's preprocessing for later launches, which may be for other topics. */
export interface Preprocessing {
  /** The modules of its stylesheets. */
  modules: string[];
  /** Absent if the build was not watched. */
  events?: StepEvent[];
}

export interface PreprocessingWatcher {
  /** Why a cached build must run again for this launch, worded to complete "…, as". */
  whyRunAgain(cached: Preprocessing): Promise<string | undefined>;
  /** The cached build is taken instead. */
  reused(cached: Preprocessing): void;
  /** The environment for a build that is about to run. */
  environment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv;
  /** The events of the build that has just run. */
  events(): StepEvent[];
}
