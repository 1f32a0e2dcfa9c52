import type { Effect, Ending, Failure, ModuleText, Moment, RunSetup } from '../engine';
import type { Pass } from '../passes';
import type { SharedState } from './shared-state';

/** A message that starts a worker on a piece of work. */
export type Task =
  | { kind: 'compile'; modules: ModuleText[] }
  /** Has the worker load a stylesheet in advance, for its next run. */
  | { kind: 'load'; stylesheet?: Loadable }
  | { kind: 'run'; stylesheet?: Loadable; setup: PostedSetup; shared: SharedState };

/** A setup without its functions, which cannot cross to another thread. */
export type PostedSetup = Omit<RunSetup, 'resources' | 'passes'>;

export interface Loadable {
  sef: Uint8Array;
  /** Whether it may show generated ids. If so, it needs a copy of SaxonJS that has numbered no documents yet. */
  showsIds: boolean;
}

/** A message to a paused worker: a request as JSON, or the order to resume or to give up. */
export type PauseCommand = string | { kind: 'resume' | 'abort' };

/** The worker waits for a `ResourceReply` to each of these. */
export type ResourceRequest =
  | { kind: 'readXml'; uri: string }
  | { kind: 'call'; name: string; argument: string }
  | { kind: 'input'; question: string; own?: string };
export type ResourceReply = { value: unknown } | { message: string; code?: string };

/**
 * The answer to a report of the kind `pass`; null is sent if the pass is to run as written. `armed` replaces the array
 * in the shared state, and has room for the probes of the pass.
 */
export type PassReply = Omit<Pass, 'executable'> & { sef: Uint8Array; armed: Uint32Array };

export type Report =
  | { kind: 'pass'; request: string }
  | ResourceRequest
  | { kind: 'compiled'; sef?: string; failure?: Failure; bytecode?: { key: string; bytes: Uint8Array } }
  | { kind: 'paused'; moment: Moment; strands: number[] }
  | { kind: 'answered'; reply: string; strands: number[]; disturbed: boolean }
  | { kind: 'passed'; moment: Moment; replies: string[] }
  | { kind: 'reached'; mark: number }
  | { kind: 'effect'; effect: Effect }
  | { kind: 'recorded'; events: Float64Array }
  | { kind: 'ended'; ending: Ending };
