import type { Moment } from '../engine/engine';
import type { Log } from '../program/log';
import type { StackFrame } from '../transformation/inspection/frame';

/** What a question is asked with: the frame that the user has chosen, at the current stop. */
export interface QuestionContext {
  frame: StackFrame;
  /** The latest probe that the run has passed. There is none at a stop before the first. */
  moment?: Moment;
  /** Whether the stop is at the error that ends the run. */
  hasFailed: boolean;
  /** Spells a place that stands inside a reason. Any other place is given as data. */
  log: Log;
  signal: AbortSignal;
}
