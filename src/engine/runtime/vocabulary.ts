import { STRAND_SPAN } from './depth';

/**
 * The namespace of the code that we add. That code names everything as `Q{uri}name`, so that no prefix can clash or
 * leak into a result.
 *
 * The stack is a value. A *layer* is `[depth, outer, slots…]`, where `outer` is the enclosing layer or, at a frame's
 * start, a *call record*: `[caller's layer, calling probe, tunnel parameters…]`.
 */
export const DBG = 'urn:xslt-dap:probe';

/** Where every engine's host puts its functions; on SaxonJS this namespace calls JavaScript globals. */
export const HOST = 'http://saxonica.com/ns/globalJS';

export const dbg = (localName: string): string => `Q{${DBG}}${localName}`;

export const FIRST_SLOT = 3;
export const CALLER = dbg('caller');

export const NO_CALLER = -1;

export function noCaller(strand: number): string {
  return `[[${strand * STRAND_SPAN}],${NO_CALLER}]`;
}

/** The function through which the options of every call of `fn:transform` go; see start-pass.xsl. */
export const START_PASS = dbg('pass');

/** `(name, arguments…)` calls one of a dialect's `Computations`. */
export const COMPUTE = `Q{${HOST}}xsltDapCompute`;
/** `(seed)` gives a random number. It counts as an extension function, so showing a value never draws one in the run's place. */
export const DRAW = `Q{${HOST}}xsltDapDraw`;
/** `(name, strings…)` asks a service whose answers never change, and which the host therefore remembers. */
export const LOOK_UP = `Q{${HOST}}xsltDapLookUp`;
/** `(value)` has the value computed, and gives nothing. */
export const USE = `Q{${HOST}}xsltDapUse`;
/** `(node)` is true at a run's first call, and never in an inspection. */
export const IS_FIRST_RULE = `Q{${HOST}}xsltDapIsFirstRule`;

/**
 * As the name of a function's first parameter, this holds `[item, position, size]`: the focus that the function takes
 * from its caller, as EXSLT's do. The user sees a focus, and no parameter.
 */
export const GIVEN_FOCUS = 'Q{urn:xslt-dap:exslt}focus';

/** On Java, calls the method that its first argument names; see JavaMethods.java. */
export const CALL_METHOD = 'Q{urn:xslt-dap-java}call-method';
