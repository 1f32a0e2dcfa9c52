import type { Place } from '../../problem';

export interface BreakpointOptions {
  /** XPath, taken for its effective boolean value. */
  condition?: string;
  /** `3`, `>=3` or `%2`. */
  hitCondition?: string;
}

export interface LineBreakpointRequest extends BreakpointOptions {
  line: number;
  column?: number;
  /** Text with `{xpath}` parts, logged instead of stopping. */
  logMessage?: string;
}

export interface FunctionBreakpointRequest extends BreakpointOptions {
  /** A template or function name, `match=PATTERN` or `mode=NAME`. */
  name: string;
}

/** A breakpoint as the user asked for it. */
export interface Breakpoint {
  id: number;
  /** As the editor spells it. Absent for a function breakpoint. */
  file?: string;
  request: Partial<LineBreakpointRequest & FunctionBreakpointRequest>;
}

/** The probes of a run at which a breakpoint stops, or why it cannot. */
export type Target = BoundTarget | { reason: string };

export interface BoundTarget {
  probes: number[];
  place: Place;
  /** For a breakpoint in a document: it stops only where this is the context item. */
  element?: SourceElement;
}

/** An element with a breakpoint, and how to know it in a run. */
export interface SourceElement {
  /** In each document that has it, the position among elements of its ancestors and itself, from the root down. */
  paths: { documentKey: string; positions: number[] }[];
  /** The `stampKey` of each element that a toolkit's preprocessing made of it. */
  stamps: Set<string>;
}
