import type { Moment } from '../engine/engine';
import type { Place } from '../problem';
import type { Log } from '../program/log';
import type { StackFrame } from '../transformation/inspection/frame';
import type { HitTable } from './hits';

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
  /** Reads `FILE:LINE[:COLUMN]` as the user sees it, and gives that place in what the run has read. Throws a `Problem`. */
  readPlace(text: string): Place;
  /** Tells that the answer has numbered rows. */
  offerRows(rows: Rows): void;
}

/** The numbered rows of an answer, for `:goto` and `:more`. They count from 1. */
export interface Rows {
  count: number;
  /** Rejects with a `Problem` for a row that stands for no moment of the run. */
  momentOf(row: number, signal: AbortSignal): Promise<Moment>;
  /** For a table that is paged: its rows from `first` on, or after those that were shown last. */
  page?(first: number | undefined, context: QuestionContext): Promise<HitTable>;
}

/** `FILE:LINE[:COLUMN]` at the start of a command's argument. */
export const LEADING_PLACE = /^\s*(\S.*?:[1-9]\d*(?::[1-9]\d*)?)(?:\s+(.*))?$/s;
