import type { Moment } from '../../engine/engine';
import type { ProbeTable } from '../../instrument/probe-table';
import type { ExceptionFilter } from '../../launch/config';
import type { Problem } from '../../problem';
import type { Bindings } from '../breakpoints/bindings';
import type { Pause } from '../inspection/pause';

export type Motion = 'continue' | 'over' | 'in' | 'out' | 'back' | 'reverseContinue';

export interface ExceptionDetails {
  code: string;
  message: string;
  filter: ExceptionFilter;
}

/** A pause that the user gets to see. */
export interface Stop {
  pause: Pause;
  reason:
    | 'entry'
    | 'step'
    | 'breakpoint'
    | 'function breakpoint'
    | 'pause'
    | 'exception'
    | 'restart'
    | 'goto'
    | 'reload';
  breakpointIds?: number[];
  exception?: ExceptionDetails;
  /** The error that ends the run when it goes on. */
  fatal?: Problem;
  /** Set for a stop between two probes. The run stands at the first of them, or with none, before its start. */
  between?: { after?: Moment };
}

/** What the user has asked to stop at. It can change at any time. */
export interface StopSettings {
  breakpoints: Bindings;
  filters: Set<ExceptionFilter>;
  /** By breakpoint id, its hits so far. Hit counts go on from one transformation of a launch to the next. */
  hitTotals: Map<number, number>;
  /** Whether a breakpoint on a source element stops only at the rule that renders it. */
  stopsOnceForElement?: boolean;
}

/** The latest probe that the user's run has passed at a stop. */
export function momentOf({ pause, between }: Stop): Moment | undefined {
  return between ? between.after : pause.moment;
}

/** A pause to run to, past all breakpoints. It is the first at one of these probes that is accepted. */
export interface Goal {
  probes(table: ProbeTable): number[];
  accepts(pause: Pause): Promise<boolean>;
}
