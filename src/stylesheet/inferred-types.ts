import type { Element } from 'slimdom';

const kept = new WeakSet<Element>();

/**
 * Marks an element whose content must keep the type that the engine would infer without probes; see
 * instrument/bound-probes.ts. This works only on an engine that computes a used variable at once.
 */
export function keepInferredType(element: Element): void {
  kept.add(element);
}

export function keepsInferredType(element: Element): boolean {
  return kept.has(element);
}
