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
  /** The index of the winning declaration of each global in each package. `dbg:global` takes an index into this. */
  globals: number[];
  usesGeneratedIds?: boolean;
  /** Whether the stylesheet calls `fn:transform`. */
  startsPasses?: boolean;
  /** Whether `xsl:global-context-item` says that there is none, even with a source. */
  hasNoGlobalItem?: boolean;
  /** The default mode of the main module. */
  defaultMode?: string;
  /** The packages, indexed by their numbers. A stylesheet that uses none is one package. */
  packages: PackageScope[];
}

/** What the code of one package can name. */
export interface PackageScope {
  /** The globals that it can see, as indexes into `ProbeTable.globals`. */
  globals: number[];
  /** By the key of each function, the number of the package that declares it. */
  functions: Record<string, number>;
  /** The attributes of its own `xsl:mode`s, each from the declaration with the highest precedence that has it. */
  modes: Record<string, Record<string, string>>;
  /** For each mode that it takes from a package that it uses, the number of the package that declares the mode. */
  usedModes: Record<string, number>;
  /** The probe that shows an element which only a built-in rule takes; see `RunSetup.showsUnmatched`. */
  builtInProbe?: number;
}

export interface Probe {
  /**
   * An `entry` starts a frame, and a `branch` starts a part of an instruction, such as `xsl:when`. A `site` is only a
   * place for a caller's frame to show; the run never stops there. An `expression` is a part of some XPath.
   */
  kind: 'entry' | 'instruction' | 'branch' | 'site' | 'expression';
  /**
   * The element's name: such as `xsl:if`, whatever the user's prefix; a literal result element's own name; `text` for
   * a text value template; or `XPath` for an expression and its parts.
   */
  element: string;
  place: ElementPlace;
  /** Tags with no probe of their own that belong to this one, such as `xsl:param` and `xsl:sort`. */
  parts: ElementPlace[];
  declaration: number;
  /** The probe of the instruction or branch around this one. */
  parent?: number;
  scope: number;
  context: number;
  /** The expressions that the instruction itself evaluates in its own focus. */
  expressions: string[];
  /** Those of the expressions that stand in an `xsl:with-param`, with the name and the place of that. */
  passed?: { name: string; place: ElementPlace; expressions: string[] }[];
  /** The expressions as the user wrote them, if a rewrite has changed any. */
  written?: string[];
  traits: Trait[];
  /** The variables that were bound since the probe before. */
  binds?: string[];
  call?: CallSite;
  /** For an instruction whose output becomes a value, such as a variable's, that value in words. */
  builds?: string;
  /** The names of the attribute sets that it uses. */
  attributeSets?: string[];
  /** Set for a part of an expression that is a branch of an `if`. */
  isBranch?: boolean;
}

/** The `element`s of the probes that a message can come from. */
export const MESSAGE_INSTRUCTIONS = ['xsl:message', 'xsl:assert'];

/** What code does beyond giving a value. */
export type Trait =
  | 'message'
  | 'resultDocument'
  /** It can make the engine give a document its number, which changes the ids that are generated later. */
  | 'ids'
  /** It calls code outside the stylesheet. */
  | 'extension'
  /** It calls `fn:transform`, and so can do all of the above in a stylesheet that is not known yet. */
  | 'pass'
  /** It reads more of its caller's context than the item. */
  | 'context';

export interface CallSite {
  kind: 'apply-templates' | 'call-template' | 'next-match' | 'apply-imports';
  /** The mode of an `xsl:apply-templates`: a name, `#unnamed` or `#current`. */
  mode?: string;
  select?: string;
  sorted?: boolean;
  /** The tunnel parameters that it sets. Their slots are in the call record. */
  tunnel: Binding[];
}

/** The variables and focus that one construct brings into scope. The chain of parents ends at the declaration's start. */
export interface LexicalScope {
  parent?: number;
  /** Set where an expression's frame starts. The scope's parent is then in the frame below. */
  startsExpression?: boolean;
  /** Whether the run keeps a layer for this scope. The scope's slots are indexes into that layer. */
  isCaptured: boolean;
  bindings: Binding[];
  /** The focus that this scope sets. Absent if it keeps its parent's. */
  focus?: Focus;
  /** For functions such as `current-group`, the slot that holds the function's result. */
  answers?: Partial<Record<ContextFunction, number>>;
}

export type ContextFunction =
  'current-group' | 'current-grouping-key' | 'regex-group' | 'current-merge-group' | 'current-merge-key';

export type Focus =
  | { kind: 'absent' }
  /** The global context item. */
  | { kind: 'global' }
  /** The focus of the `xsl:call-template` that called this template. */
  | { kind: 'caller' }
  | { kind: 'own'; item: number; position?: number; size: FocusSize };

/**
 * How to find the context size at a stop. `last()` makes the engine read ahead, so it is captured in a `slot` only
 * where that changes nothing. Otherwise the size is worked out from a loop's `select` (`count`), or from the
 * instruction that applied the rule (`rule`).
 */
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
    /** A variable that nothing uses, which the run never computes. `select`, evaluated at `probe`, gives its value. */
    | { kind: 'unused'; probe: number; select?: string; reach: Reach };
}

/** What some code does itself, and which declarations it can run. */
export interface Reach {
  traits: Trait[];
  /** The keys of the declarations that the code refers to; see `Key` in reach.ts. */
  uses: string[];
}

export interface Declaration extends Reach {
  kind: 'template' | 'function' | 'variable' | 'param' | 'attribute-set' | 'key' | 'accumulator';
  name?: string;
  label?: string;
  arity?: number;
  /** The keys by which `Reach.uses` refers to this declaration. */
  keys: string[];
  place: ElementPlace;
  context: number;
  /** The number of its package. */
  package: number;
  /** Set for a declaration inside `xsl:override`. */
  isOverriding?: boolean;
  precedence: number;
  lowestImported: number;
  /** Its rank in declaration order. */
  order: number;
  entry?: number;
  /** The strand of a declaration that runs with no known caller, and perhaps only once, such as a global. */
  strand?: number;
  isStatic?: boolean;
  /** For an attribute set, the names of those that it uses. */
  attributeSets?: string[];
  /** Set for a template rule. `label` is its pattern as it is shown to the user. */
  rule?: { match: string; label?: string; modes: string[]; modeLabel?: string; priority?: string };
}
