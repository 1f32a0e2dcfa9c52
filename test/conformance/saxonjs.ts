import { RUNS_ITSELF, type Suite } from './suite';
import { untouchedSaxonJs } from './untouched-saxonjs';

/** SaxonJS takes seconds to compile a case. Suites that sample alike find each other's compiles in the cache. */
export const SAXONJS_SAMPLE = 6;

export const saxonJsSuite: Suite = {
  launch: { engine: 'saxonjs' },
  untouched: untouchedSaxonJs,
  impossible: {},
  incomparable: { 'transform-002': RUNS_ITSELF },
};
