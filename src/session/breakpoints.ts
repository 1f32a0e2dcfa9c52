import type { Binder, Target } from '../transformation/breakpoints/binder';
import { parseHitCondition } from '../transformation/breakpoints/hit-condition';
import { fileKey } from '../xml';
import type { BreakpointStatus, FunctionBreakpointRequest, LineBreakpointRequest } from './api';

export interface Breakpoint {
  id: number;
  /** As the editor spells it. Absent for a function breakpoint. */
  file?: string;
  request: Partial<LineBreakpointRequest & FunctionBreakpointRequest>;
  target: Target;
}

const FUNCTIONS = '';

/** The user's breakpoints. They outlive a launch, and bind anew to each program. */
export class Breakpoints {
  /** Counts changes. */
  revision = 0;
  /** By file key. */
  private readonly sets = new Map<string, Breakpoint[]>();
  private byProbe = new Map<number, Breakpoint[]>();
  private lastId = 0;
  /** The program's binder, or why there is none. */
  private binding: Binder | string = 'The stylesheet is not loaded yet';

  get binder(): Binder | undefined {
    return typeof this.binding === 'string' ? undefined : this.binding;
  }

  get all(): Breakpoint[] {
    return [...this.sets.values()].flat();
  }

  get probes(): number[] {
    return [...this.byProbe.keys()];
  }

  at(probe: number): Breakpoint[] {
    return this.byProbe.get(probe) ?? [];
  }

  /** Replaces a file's set, or without a file, the function breakpoints. One that is asked for again keeps its id. */
  replace(file: string | undefined, requests: Breakpoint['request'][]): BreakpointStatus[] {
    const key = file === undefined ? FUNCTIONS : fileKey(file);
    const old = [...(this.sets.get(key) ?? [])];
    const breakpoints = requests.map((request): Breakpoint => {
      const index = old.findIndex((each) => JSON.stringify(each.request) === JSON.stringify(request));
      const id = (index >= 0 && old.splice(index, 1)[0]?.id) || ++this.lastId;
      return { id, file, request, target: this.bind(file, request) };
    });
    this.sets.set(key, breakpoints);
    this.index();
    return breakpoints.map(statusOf);
  }

  /** Gives the statuses that changed. */
  bindAll(binding: Binder | string): BreakpointStatus[] {
    this.binding = binding;
    const changed = this.all.filter((breakpoint) => {
      const before = JSON.stringify(statusOf(breakpoint));
      breakpoint.target = this.bind(breakpoint.file, breakpoint.request);
      return before !== JSON.stringify(statusOf(breakpoint));
    });
    this.index();
    return changed.map(statusOf);
  }

  private bind(file: string | undefined, { line = 0, column, name = '', hitCondition }: Breakpoint['request']): Target {
    if (!parseHitCondition(hitCondition)) return { reason: `"${hitCondition}" is no hit count. Write 3, >=3 or %2.` };
    if (typeof this.binding === 'string') return { reason: this.binding };
    return file === undefined ? this.binding.named(name) : this.binding.line(file, line, column);
  }

  private index(): void {
    this.revision++;
    this.byProbe = new Map();
    for (const breakpoint of this.all) {
      if ('reason' in breakpoint.target) continue;
      for (const probe of breakpoint.target.probes) this.byProbe.set(probe, [...this.at(probe), breakpoint]);
    }
  }
}

function statusOf({ id, file, request, target }: Breakpoint): BreakpointStatus {
  if ('reason' in target)
    return { id, verified: false, file, line: request.line, column: request.column, message: target.reason };
  const { place } = target;
  return { id, verified: true, file: file ?? place.file, line: place.line, column: place.column };
}
