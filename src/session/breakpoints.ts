import type { Breakpoint, Target } from '../transformation/breakpoints/breakpoint';
import { fileKey } from '../xml';
import type { BreakpointStatus } from './api';

const FUNCTIONS = '';

/** The user's breakpoints, as they were requested. They outlive a launch, and so hold nothing that belongs to one. */
export class Breakpoints {
  /** The breakpoints of each file, by its `fileKey`. Function breakpoints are under `FUNCTIONS`. */
  private readonly sets = new Map<string, Breakpoint[]>();
  /** By id, the status that the front end was told last. */
  private readonly told = new Map<number, string>();
  private lastId = 0;

  /** `targetOf` tells where a breakpoint stops in the current launch. */
  constructor(private readonly targetOf: (breakpoint: Breakpoint) => Target) {}

  get all(): Breakpoint[] {
    return [...this.sets.values()].flat();
  }

  /** Replaces a file's set, or without a file, the function breakpoints. One that is asked for again keeps its id. */
  replace(file: string | undefined, requests: Breakpoint['request'][]): Breakpoint[] {
    const key = file === undefined ? FUNCTIONS : fileKey(file);
    const old = [...(this.sets.get(key) ?? [])];
    const breakpoints = requests.map((request): Breakpoint => {
      const index = old.findIndex((each) => JSON.stringify(each.request) === JSON.stringify(request));
      return { id: (index >= 0 && old.splice(index, 1)[0]?.id) || ++this.lastId, file, request };
    });
    for (const { id } of old) this.told.delete(id);
    this.sets.set(key, breakpoints);
    return breakpoints;
  }

  /** Returns a breakpoint's current status, and notes that the front end has been told it. */
  tell(breakpoint: Breakpoint): BreakpointStatus {
    const status = statusOf(breakpoint, this.targetOf(breakpoint));
    this.told.set(breakpoint.id, JSON.stringify(status));
    return status;
  }

  /** Like `tell`, for all breakpoints whose status has changed since the front end was last told. */
  tellChanges(): BreakpointStatus[] {
    return this.all.flatMap((breakpoint) => {
      const before = this.told.get(breakpoint.id);
      const status = this.tell(breakpoint);
      return JSON.stringify(status) === before ? [] : status;
    });
  }
}

function statusOf({ id, file, request }: Breakpoint, target: Target): BreakpointStatus {
  if ('reason' in target)
    return { id, verified: false, file, line: request.line, column: request.column, message: target.reason };
  const { place } = target;
  return { id, verified: true, file: file ?? place.file, line: place.line, column: place.column };
}
