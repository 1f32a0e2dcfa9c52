import type { EventEmitter } from 'node:events';
import type { ExceptionFilter } from '../launch/config';
import type { Engines } from '../launchers/engines';
import type { LauncherServices } from '../launchers/launcher';
import type { SessionEvents } from './api';
import type { Breakpoints } from './breakpoints';
import type { KeptRuns } from './kept-runs';
import type { ReturnPoint } from './return-point';

/** What the session lends to a launch. All of it outlives the launch. */
export interface SessionState {
  events: Pick<EventEmitter<SessionEvents>, 'emit'>;
  engines: Engines;
  input: LauncherServices['input'];
  breakpoints: Breakpoints;
  filters: Set<ExceptionFilter>;
  kept: KeptRuns;
  configured: Promise<void>;
  /** Whether a launch keeps its last transformation after the end, for `revisit`. */
  staysAfterEnd: boolean;
  nextId(): number;
}

/** For a launch that is prepared beside a stopped one, to take its place. */
export interface Succession {
  /** Called when the first transformation has compiled. It gives the stop to go back to, in the user's places. */
  takeOver(): Promise<ReturnPoint | undefined>;
  /** Called instead if nothing has compiled, with the files that were looked for in vain. */
  failed(missingFiles: string[]): void;
}
