import type { Bindings } from '../transformation/breakpoints/bindings';
import type { Breakpoint, Target } from '../transformation/breakpoints/breakpoint';

export const NOT_LOADED: Target = { reason: 'The stylesheet is not loaded yet' };

/** Where the breakpoints stop in a launch. One that any of its transformations has bound counts as bound. */
export class Targets {
  /** The breakpoints as bound in the latest transformation. It is set once that has loaded a program. */
  bindings?: Bindings;
  /** Set by a launcher with several transformations. It says why none of them has loaded a breakpoint's file. */
  explainUnloaded?: (breakpoint: Breakpoint) => string;
  /** By breakpoint id, what an earlier transformation made of one in its own files. */
  private readonly earlier = new Map<number, Target>();

  of(breakpoint: Breakpoint): Target {
    const known = this.known(breakpoint);
    if (known) return known;
    if (this.explainUnloaded) return { reason: this.explainUnloaded(breakpoint) };
    return this.bindings?.targetOf(breakpoint) ?? NOT_LOADED;
  }

  /** Keeps what the latest transformation has made of these breakpoints, as it has ended. */
  remember(breakpoints: Breakpoint[]): void {
    for (const breakpoint of breakpoints) {
      const known = this.known(breakpoint);
      if (known) this.earlier.set(breakpoint.id, known);
    }
  }

  private known(breakpoint: Breakpoint): Target | undefined {
    const { id, file } = breakpoint;
    const latest = this.bindings?.targetOf(breakpoint);
    const earlier = this.earlier.get(id);
    const bound = [latest, earlier].find((target) => target && 'probes' in target);
    return bound ?? (file !== undefined && this.bindings?.isModule(file) ? latest : earlier);
  }
}
