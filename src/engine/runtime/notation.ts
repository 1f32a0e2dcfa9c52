import { dbg, HOST } from './vocabulary';

/** How probes, layers and call records are written for one kind of engine. All arguments are XPath. */
export interface Notation {
  /** An expression that gives nothing, and stops there if the host says so. */
  probe(id: number, layer: string): string;
  layer(outer: string, values: string[]): string;
  /** The first layer of a frame, which holds the call record in place of an outer layer. */
  frame(record: string, values: string[]): string;
  record(layer: string, probe: number, tunnel?: string[]): string;
  /** Converts a layer to the form that XPath can read, which is an array. */
  view(layer: string): string;
  /** Whether a call record takes the names of tunnel parameters rather than their values. */
  namesTunnelParameters: boolean;
  /** Whether a probe takes any expression for its layer, and not only a variable. */
  takesUnnamedLayer?: boolean;
  /** The file in this folder that declares the functions which the probes call. */
  library?: string;
  /** Whether probes are folded wherever that shortens the compile, or only where it shortens the run; see instrument/fold.ts. */
  folds?: 'everywhere' | 'for speed';
  /** Whether a rule that we add would let a run start in its mode, which the engine refuses for a mode without rules. */
  rulesOpenModes?: boolean;
}

/** XPath for the depth of the frame that a call record starts. It is a constant where the record has no caller. */
export function depthAfter(record: string): string {
  const constant = /^\[\[(\d+)\]/.exec(record)?.[1];
  return constant ? `${Number(constant) + 1}` : `${record}(1)(1)+1`;
}

/** A probe of `ARRAYS`, which may stand for a `next` one as well. Its `layer` is only computed for a pause. */
export function arrayProbe(id: number, layer: string, next?: number, depth = `${layer}(1)`): string {
  return `Q{${HOST}}xsltDapHit(${id},${depth}${next === undefined ? '' : `,0,${next}`})!${dbg('break')}(${layer})`;
}

/** Layers as XPath arrays. This suits an engine that computes a used variable at once, so an array forces nothing. */
export const ARRAYS: Notation = {
  probe: arrayProbe,
  layer: (outer, values) => `[${[`${outer}(1)`, outer, ...values]}]`,
  frame: (record, values) => `[${[depthAfter(record), record, ...values]}]`,
  record: (layer, probe, tunnel = []) => `[${[layer, probe, ...tunnel]}]`,
  view: (layer) => layer,
  namesTunnelParameters: false,
  folds: 'for speed',
};

/**
 * Like `ARRAYS`, but each probe is a function call. SaxonJS compiles that in a third of the time, and runs it a quarter
 * slower. A pass cannot use `ARRAYS`, whose probes do not add the number of the program's first probe.
 */
export const COMPACT_ARRAYS: Notation = {
  ...ARRAYS,
  probe: (id, layer) => `${dbg('break')}(${id},${layer})`,
  takesUnnamedLayer: true,
  library: 'compact-probe.xsl',
  folds: 'everywhere',
};

/**
 * Layers as calls to the host, for an engine that computes values late or never. The host takes the values as they are,
 * whereas an array would force them.
 */
export const HOST_CALLS: Notation = {
  probe: (id, layer) => `Q{${HOST}}xsltDapProbe(${layer},${id})`,
  layer: (outer, values) => `Q{${HOST}}xsltDapLayer(${[outer, ...values]})`,
  frame: (record, values) => `Q{${HOST}}xsltDapFrame(${[record, ...values]})`,
  record: (layer, probe, tunnel = []) => `Q{${HOST}}xsltDapRecord(${[layer, probe, ...tunnel]})`,
  view: (layer) => `Q{${HOST}}xsltDapView(${layer})`,
  namesTunnelParameters: true,
  rulesOpenModes: true,
};
