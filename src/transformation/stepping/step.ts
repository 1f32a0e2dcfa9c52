import type { Steering } from '../../engine/engine';
import { isWithin, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { ProbeTable } from '../../instrument/probe-table';
import type { Programs } from '../../program/programs';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import type { PastTarget } from './history';

/** A step forward that is under way. */
export class Step {
  /** Set if it can end only at these probes. */
  readonly onlyAt?: () => number[];

  private constructor(
    private maxDepth: number,
    /**
     * For each depth, the calling probe. If that is an `xsl:apply-templates`, the next rule that it applies counts as
     * the next round of a loop, where a step over can end.
     */
    private readonly loops: Map<number, number | undefined>,
    /** For a step that starts inside passes, the strands of their callers. It can end there as in the main strand. */
    private readonly callerStrands: number[] = [],
    /** The depths of the expressions that the step starts inside. It can end in no other. */
    private readonly expressions: number[] = [],
  ) {}

  static readonly anywhere = new Step(Number.POSITIVE_INFINITY, new Map());

  /** Where a step goes on to if it would end in generated code: any probe that the user sees. */
  static toShown(programs: Programs): Step {
    const shown = ({ probes }: ProbeTable): number[] =>
      probes.flatMap(({ kind, place }, id) => (kind !== 'site' && programs.authorship.isStop(place) ? id : []));
    return Object.assign(new Step(Number.POSITIVE_INFINITY, new Map()), { onlyAt: () => programs.select(shown) });
  }

  static async out(from: Pause): Promise<Step> {
    return new Step(from.depth - 1, new Map(), callerStrandsOf(from), expressionsIn(await from.frames(0, 20)));
  }

  static async over(from: Pause): Promise<Step> {
    // Only the nearest callers are fetched. In a frame beyond them, any rule's entry counts as a loop's next round.
    const frames = await from.frames(0, 20);
    const callerOf = (frame: StackFrame, next?: StackFrame): number | undefined =>
      next?.pause === frame.pause ? next.probeId : undefined;
    const loops = new Map(frames.map((frame, index) => [frame.depth, callerOf(frame, frames[index + 1])]));
    return new Step(from.depth, loops, callerStrandsOf(from), expressionsIn(frames));
  }

  get steering(): Partial<Steering> {
    if (this.onlyAt) return {};
    return Number.isFinite(this.maxDepth) && this.callerStrands.length === 0
      ? { maxDepth: this.maxDepth }
      : { everywhere: true };
  }

  async endsAt(pause: Pause): Promise<boolean> {
    const { depth } = pause.moment;
    if (!Number.isFinite(this.maxDepth)) return true;
    if (this.callerStrands.includes(strandOf(depth))) return true;
    if (!isWithin(depth, this.maxDepth)) return false;
    const frame = pause.topFrame;
    // A lazy engine evaluates a caller's `select` between the rules that it applies.
    if (frame.isExpression) return this.expressions.includes(depth);
    if (frame.probe.kind !== 'entry' || strandOf(depth) !== strandOf(this.maxDepth)) return true;
    if (this.loops.size > 0 && frame.declaration.kind !== 'function') {
      if (!this.loops.has(depth) || this.loops.get(depth) === (await frame.caller())?.probeId) return true;
    }
    // This is the entry of another call from the same caller, so step over it too.
    this.maxDepth = depth - 1;
    return false;
  }
}

function expressionsIn(frames: StackFrame[]): number[] {
  return frames.flatMap((frame) => (frame.isExpression ? frame.depth : []));
}

function callerStrandsOf(from: Pause): number[] {
  const strands = from.chain.map(({ invocation }) => strandOf(invocation.depth));
  return strands.filter((strand) => strand !== MAIN_STRAND && strand !== strandOf(from.depth));
}

/** The moments at which a step back can end: those that a step over could have come from. */
export function stepBackTarget(from: Pause): PastTarget {
  const { probe, declaration } = from.topFrame;
  const leavesFrame = probe.kind === 'entry' && declaration.kind === 'function';
  const maxDepth = from.depth - (leavesFrame ? 1 : 0);
  const callerStrands = callerStrandsOf(from);
  const { programs } = from.debuggee.transformation;
  const { authorship } = programs;
  // The depths of generated code say nothing of the author's constructs.
  const isAnyDepth = authorship.shownFor(probe.place)?.name !== undefined;
  return {
    fits({ depth, probe: number }) {
      const { place } = programs.probe(number);
      const { name, when } = authorship.shownFor(place) ?? {};
      if (!authorship.isStop(place) || when) return false;
      return isAnyDepth
        ? name !== undefined && [MAIN_STRAND, strandOf(from.depth)].includes(strandOf(depth))
        : callerStrands.includes(strandOf(depth)) || isWithin(depth, maxDepth);
    },
    maxDepth: callerStrands.length === 0 && !isAnyDepth ? maxDepth : undefined,
  };
}
