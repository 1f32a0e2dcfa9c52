import type { ElementPlace } from '../xml';
import type { StaticContext } from '../xpath/static-context';

/**
 * What the debugger knows of an instrumented stylesheet. It is plain data, and its parts refer to each other by index.
 * Names are `Q{uri}local`; labels are as the user wrote them.
 */
export interface ProbeTable {
  probes: Probe[];
  scopes: LexicalScope[];
  declarations: Declaration[];
  contexts: StaticContext[];
  /** The declaration that counts for each global name of each package. The runtime's `dbg:global` takes an index. */
  globals: number[];
  usesGeneratedIds?: boolean;
  /** Whether it calls `fn:transform`. */
  startsPasses?: boolean;
  /** The main module's. */
  defaultMode?: string;
  /** By their numbers. A stylesheet that uses none is one package. */
  packages: PackageScope[];
}

/** What the code of one package can name. */
export interface PackageScope {
  /** Indexes into `globals`. */
  globals: number[];
  /** By the key of each function, the number of the package that declares it. */
  functions: Record<string, number>;
  /** The attributes of its own `xsl:mode`s, each from the declaration with the highest precedence that has it. */
  modes: Record<string, Record<string, string>>;
  /** For each mode that it takes from a package that it uses, the number of the package that declares the mode. */
  usedModes: Record<string, number>;
}

export interface Probe {
  /** `entry` starts a frame, and `branch` a part of an instruction, such as `xsl:when`. A `site` never stops. */
  kind: 'entry' | 'instruction' | 'branch' | 'site';
  /** `xsl:if`, whatever the user's prefix; a literal result element's own name; or `text`. */
  element: string;
  place: ElementPlace;
  /** Tags with no probe of their own that belong to this one, such as `xsl:param` and `xsl:sort`. */
  parts: ElementPlace[];
  declaration: number;
  /** The probe of the instruction or branch around this one. */
  parent?: number;
  scope: number;
  context: number;
  /** What the instruction itself evaluates in its own focus. */
  expressions: string[];
  traits: Trait[];
  /** The variables that were bound since the probe before. */
  binds?: string[];
  call?: CallSite;
}

/** The `element`s of the probes that a message can come from. */
export const MESSAGE_INSTRUCTIONS = ['xsl:message', 'xsl:assert'];

/** What code does beyond giving a value. */
export type Trait =
  | 'message'
  | 'resultDocument'
  /** It can number a document, which shifts later generated ids. */
  | 'ids'
  /** It calls code outside the stylesheet. */
  | 'extension'
  /** It calls `fn:transform`, and so can do all of the above in a stylesheet that is not known yet. */
  | 'pass'
  /** It reads more of its caller's context than the item. */
  | 'context';

export interface CallSite {
  kind: 'apply-templates' | 'call-template' | 'next-match' | 'apply-imports';
  /** A name, `#unnamed` or `#current`. */
  mode?: string;
  select?: string;
  sorted?: boolean;
  /** The tunnel parameters that it sets. Their slots are in the call record. */
  tunnel: Binding[];
}

/** One step of a chain that ends at a frame's start. */
export interface LexicalScope {
  parent?: number;
  /** Whether the run keeps a layer for it. Slots count in that layer. */
  isCaptured: boolean;
  bindings: Binding[];
  /** Absent where the focus stays. */
  focus?: Focus;
  /** Functions such as `current-group`, by the slot that holds their answer. */
  answers?: Partial<Record<ContextFunction, number>>;
}

export type ContextFunction =
  'current-group' | 'current-grouping-key' | 'regex-group' | 'current-merge-group' | 'current-merge-key';

export type Focus =
  | { kind: 'absent' }
  /** The global context item. */
  | { kind: 'global' }
  /** That of the `xsl:call-template`. */
  | { kind: 'caller' }
  | { kind: 'own'; item: number; position?: number; size: FocusSize };

/** `last()` would make the engine read ahead, and so is captured only where that cannot show. */
export type FocusSize =
  | { kind: 'one' | 'unknown' | 'rule' }
  | { kind: 'slot'; slot: number }
  | { kind: 'count'; probe: number; select: string };

export interface Binding {
  name: string;
  label: string;
  place: ElementPlace;
  isTunnel?: boolean;
  value:
    | { kind: 'slot'; slot: number; as?: { type: string; context: number } }
    /** The run never computes a variable that nothing uses. `select` gives it at the variable's probe. */
    | { kind: 'unused'; probe: number; select?: string; reach: Reach };
}

/** What some code does itself, and which declarations it can run. */
export interface Reach {
  traits: Trait[];
  /** Keys of declarations. */
  uses: string[];
}

export interface Declaration extends Reach {
  kind: 'template' | 'function' | 'variable' | 'param' | 'attribute-set' | 'key' | 'accumulator';
  name?: string;
  label?: string;
  arity?: number;
  /** What `uses` can call it. */
  keys: string[];
  place: ElementPlace;
  context: number;
  /** The number of its package. */
  package: number;
  /** Set for one in `xsl:override`. */
  isOverriding?: boolean;
  precedence: number;
  lowestImported: number;
  /** Its rank in declaration order. */
  order: number;
  entry?: number;
  /** Set where it runs apart from any caller, perhaps only once. */
  strand?: number;
  isStatic?: boolean;
  /** `label` is the pattern as it is shown. */
  rule?: { match: string; label?: string; modes: string[]; modeLabel?: string; priority?: string };
}
