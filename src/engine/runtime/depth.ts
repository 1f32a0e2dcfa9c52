/**
 * Code that runs with no known caller is a *strand* of its own, so that computing it early or late does not shift the
 * count of probes elsewhere. A *depth* packs the strand and the number of frames: `strand * STRAND_SPAN + frames`.
 */
export const STRAND_SPAN = 2 ** 20;

export const MAIN_STRAND = 0;

/**
 * The strand shared by attribute sets and by functions called from a pattern or through a function item. Each higher
 * strand is one global, key, accumulator or memo function, whose values the engine computes only once.
 */
export const DETACHED_STRAND = 1;

export function strandOf(depth: number): number {
  return Math.floor(depth / STRAND_SPAN);
}

export function framesOf(depth: number): number {
  return depth % STRAND_SPAN;
}

/** Whether a step that may go as deep as `maxDepth` can end at this depth. */
export function isWithin(depth: number, maxDepth: number): boolean {
  return depth <= maxDepth && (depth < STRAND_SPAN || strandOf(depth) === strandOf(maxDepth));
}
