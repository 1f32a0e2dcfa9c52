import type { Place } from '../../problem';

/* What a front end is shown of a stop. */

export interface Frame {
  /** Ends on resume, like every reference. */
  id: number;
  name: string;
  place: Place;
}

export interface Scope {
  name: 'Context' | 'Locals' | 'Tunnel' | 'Globals';
  reference: number;
  expensive: boolean;
}

export interface Value {
  text: string;
  /** The XDM type, such as `element(p)` or `xs:integer+`. */
  type?: string;
  /** For `variables`; 0 where there is nothing to open. */
  reference: number;
  /** Set where the value has so many members that clients should page through them. */
  indexedCount?: number;
  namedCount?: number;
  /** For `locate`; set for a node that comes from a file. */
  locationReference?: number;
}

export interface Variable extends Value {
  name: string;
  evaluateName?: string;
}

export interface Page {
  start?: number;
  /** Absent or 0: all. */
  count?: number;
}

export interface Completion {
  label: string;
  kind: 'variable' | 'function' | 'keyword';
  /** How many characters before the cursor it replaces. */
  replaces: number;
}
