import type { Executable, Failure, Moment } from './engine';
import type { Invocation } from './runtime/requests';

/** What a call of `fn:transform` says about its stylesheet. runtime/start-pass.xsl makes it. */
export interface PassRequest {
  /** The static base URI of the call. */
  callerBase: string;
  /** The options `stylesheet-location`, `stylesheet-text`, `stylesheet-node` and `stylesheet-base-uri`. */
  location: string | null;
  text: string | null;
  node: { text: string; baseUri: string; documentUri: string } | null;
  baseUri: string | null;
  /** The option `static-params`, by `Q{uri}name`. */
  staticParams: Record<string, Literal>;
  vendorOptions: string[];
  /** Whether a package is named in place of a stylesheet. */
  isPackage: boolean;
  checksAssertions: boolean;
  /** Whether Saxon would keep the compiled stylesheet for the next call. */
  isCacheable: boolean;
}

/** A sequence as plain data. An item that XPath has no literal or constructor for, such as a node, is null. */
export type Literal = (
  | { type: string; text: string; uri?: string }
  | { entries: [key: Literal, value: Literal][] }
  | { members: Literal[] }
  | null
)[];

/** A stylesheet that is ready to run inside another, any number of times. */
export interface Pass {
  executable: Executable;
  /** The number that the run gives to its first probe. */
  firstProbe: number;
  probeFlags: Uint8Array;
  /** How many strands each invocation of it needs. */
  strands: number;
}

/** How a run gets its passes. */
export interface PassSupplier {
  /**
   * Loads the pass for a `PassRequest` in JSON. It never rejects, and gives undefined for a pass that the engine must
   * run as written.
   */
  load(request: string): Promise<Pass | undefined>;
  /** Reports that a pass did not compile. It is called by an engine that compiles passes only inside the run. */
  refused(pass: Pass, failure: Failure): void;
}

/** What a host tells runtime/start-pass.xsl about one invocation of a pass. */
export interface PassStart extends Pick<Invocation, 'number' | 'firstProbe' | 'strandShift'> {
  /** The option of `fn:transform` by which the engine takes compiled code. */
  option: string;
}

/** Invocations that an inspection starts count from here, so that they shift no number or strand of the run itself. */
export const FIRST_MUTED_PASS = 2 ** 30;

export function momentBeforePass(number: number): Moment {
  return { probe: -1, depth: -1, tick: -1, offset: -1, pass: number };
}
