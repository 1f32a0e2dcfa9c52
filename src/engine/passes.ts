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
  /** By `Q{uri}name`. */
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
  /** How many strands each run of it needs. */
  strands: number;
}

/** How a run gets its passes. */
export interface PassSupplier {
  /** Takes a `PassRequest` as JSON. It gives nothing for a pass that must run as it is, and never rejects. */
  load(request: string): Promise<Pass | undefined>;
  /** For an engine that compiles a pass only inside the run, when that compile has failed. */
  refused(pass: Pass, failure: Failure): void;
}

/** What a host tells runtime/start-pass.xsl about one run of a pass. */
export interface PassStart extends Pick<Invocation, 'number' | 'firstProbe' | 'strandShift'> {
  /** The option of `fn:transform` by which the engine takes compiled code. */
  option: string;
}

/** Runs of passes that an inspection starts count from here, and so shift no number or strand of the run's own. */
export const FIRST_MUTED_PASS = 2 ** 30;

export function momentBeforePass(number: number): Moment {
  return { probe: -1, depth: -1, tick: -1, offset: -1, pass: number };
}
