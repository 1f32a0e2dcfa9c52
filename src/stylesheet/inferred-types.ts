import type { Element } from 'slimdom';

const kept = new WeakSet<Element>();

/**
 * Asks that probes do not hide from the engine what type an element's content has. Only for an engine that computes a
 * used variable at once.
 */
export function keepInferredType(element: Element): void {
  kept.add(element);
}

export function keepsInferredType(element: Element): boolean {
  return kept.has(element);
}
