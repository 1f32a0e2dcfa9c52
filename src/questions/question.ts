import type { Log } from '../program/log';
import type { StackFrame } from '../transformation/inspection/frame';
import type { NodePlaces } from '../transformation/inspection/node-places';

/** What a question is asked with: the frame that the user has chosen, at the current stop. */
export interface QuestionContext {
  frame: StackFrame;
  places: NodePlaces;
  log: Log;
  signal: AbortSignal;
}
