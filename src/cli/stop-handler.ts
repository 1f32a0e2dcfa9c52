import type { SessionApi, StoppedEvent } from '../session/api';
import type { BreakpointList } from './breakpoint-list';
import type { RunRequest } from './flags';
import type { Terminal } from './terminal';

/** What a command does at the stops of its run. */
export interface StopHandler {
  /** It has the run go on, restart or end before it resolves. */
  stopped(stop: StoppedEvent): Promise<void>;
  /** Whether it has dealt with Ctrl-C, which otherwise ends the process. */
  interrupt?(): boolean;
  close?(): void;
}

export interface RunParts {
  request: RunRequest;
  debug: SessionApi;
  terminal: Terminal;
  breakpoints: BreakpointList;
}
