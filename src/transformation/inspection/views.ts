import type { Place } from '../../problem';

/* What a front end is shown of a stop. */

export interface Frame {
  /** The id is valid only until the run resumes, like every reference. */
  id: number;
  name: string;
  /** The name for a narrow list. */
  briefName?: string;
  place: Place;
  /** For a part of an expression, the place just after it. */
  end?: Place;
}

export interface Scope {
  name: 'Context' | 'Locals' | 'Tunnel' | 'Globals' | 'Output';
  reference: number;
  expensive: boolean;
}

export interface Value {
  text: string;
  /** The XDM type, such as `element(p)` or `xs:integer+`. */
  type?: string;
  /** The reference to pass to `variables`, or 0 if the value has no members to open. */
  reference: number;
  /** Set where the value has so many members that clients should page through them. */
  indexedCount?: number;
  namedCount?: number;
  /** The reference to pass to `locate`. It is set for a node that comes from a file. */
  locationReference?: number;
  /** For an answer in the console that is empty, one line on why. */
  hint?: string;
}

export interface Variable extends Value {
  name: string;
  evaluateName?: string;
}

export interface Page {
  start?: number;
  /** How many to give. If it is absent or 0, all are given. */
  count?: number;
}

export interface Completion {
  label: string;
  kind: 'variable' | 'function' | 'keyword';
  /** How many characters before the cursor it replaces. */
  replaces: number;
}
