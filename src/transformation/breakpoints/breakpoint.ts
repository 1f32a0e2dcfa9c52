import type { Place } from '../../problem';

export interface BreakpointOptions {
  /** An XPath expression. The breakpoint stops only where its effective boolean value is true. */
  condition?: string;
  /** Which hits stop, such as `3`, `>=3` or `%2`. */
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
  /** The file, as the editor spells it. A function breakpoint has none. */
  file?: string;
  request: Partial<LineBreakpointRequest & FunctionBreakpointRequest>;
}

/** The probes of a run at which a breakpoint stops, or why it cannot. */
export type Target = BoundTarget | { reason: string };

export interface BoundTarget {
  probes: number[];
  place: Place;
  /** Set for a breakpoint in a source document, which stops only where this element is the context item. */
  element?: SourceElement;
}

/** A source element with a breakpoint, described so that it can be recognized in a run. */
export interface SourceElement {
  /** Its path in each document that has it: the position among sibling elements at each level, from the root down. */
  paths: { documentKey: string; positions: number[] }[];
  /** The `stampKey` of each element that a toolkit's preprocessing made of it. */
  stamps: Set<string>;
}
