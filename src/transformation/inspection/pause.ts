import type { Moment } from '../../engine/engine';
import { framesOf } from '../../engine/runtime/depth';
import type { Description, Requests, ValueReference } from '../../engine/runtime/requests';
import type { ProbeTable } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import type { Debuggee } from './debuggee';
import { StackFrame } from './frame';
import type { Invocation } from './invocation';

const FIRST_BATCH = 20;
/** The runtime recurses once per frame of a batch. */
const BATCH = 200;

/** The transformation at one moment, for as long as it stays there. */
export class Pause {
  readonly table: ProbeTable;
  /** Tells whether an answer has depended on who called the frame. */
  callersAsked = 0;
  /** The probe that each frame stands at, innermost first, as far as they are known. */
  private readonly probes: number[];
  private isOver = false;
  /** An error can belong to an instruction further out than the last probe. */
  private top = { index: 0, probe: -1 };

  constructor(
    readonly debuggee: Debuggee,
    readonly moment: Moment,
    readonly invocation: Invocation,
  ) {
    this.table = debuggee.program.table;
    this.probes = [moment.probe];
    this.top.probe = moment.probe;
  }

  get frameCount(): number {
    return framesOf(this.moment.depth) - this.top.index;
  }

  /** The depth of the top frame, to step from. */
  get depth(): number {
    return this.moment.depth - this.top.index;
  }

  get topFrame(): StackFrame {
    return new StackFrame(this, this.top.index, this.probes[this.top.index] as number, this.top.probe);
  }

  /** Hides what lies inside this frame, and shows it at another probe of the same or an outer scope. */
  showFrom(frame: StackFrame, probe: number): void {
    this.top = { index: frame.index, probe };
  }

  /** Frames by their distance from the top. */
  async frames(start: number, count: number): Promise<StackFrame[]> {
    const first = this.top.index + start;
    const end = Math.min(first + count, framesOf(this.moment.depth));
    await this.learnProbes(end);
    const frames = this.probes.slice(first, end).map((probe, offset) => new StackFrame(this, first + offset, probe));
    return start === 0 && frames.length > 0 ? frames.with(0, this.topFrame) : frames;
  }

  async callerOf({ index }: StackFrame): Promise<StackFrame | undefined> {
    this.callersAsked++;
    await this.learnProbes(Math.min(index + 2, framesOf(this.moment.depth)));
    const probe = this.probes[index + 1];
    return probe === undefined ? undefined : new StackFrame(this, index + 1, probe);
  }

  async ask<Op extends keyof Requests>(
    op: Op,
    request: Requests[Op][0],
    signal?: AbortSignal,
  ): Promise<Requests[Op][1]> {
    const check = (): void => {
      if (this.isOver) throw new Problem('The run has moved on');
    };
    try {
      return await this.debuggee.client.ask(op, request, check, signal);
    } catch (error) {
      // A dynamic error can leave an index or an accumulator half built, which the run would then trust.
      const isDynamic = error instanceof Problem && error.code !== undefined && !error.code.startsWith('XPST');
      if (isDynamic && this.table.declarations.some(({ kind }) => kind === 'key' || kind === 'accumulator')) {
        this.debuggee.execution.undoInspections();
      }
      throw error;
    }
  }

  describe(valueRef: ValueReference, length = 200, signal?: AbortSignal): Promise<Description> {
    return this.ask('describe', { valueRef, length }, signal);
  }

  end(): void {
    this.isOver = true;
  }

  private async learnProbes(end: number): Promise<void> {
    for (let known = this.probes.length; known < end; known = this.probes.length) {
      const count = Math.min(known < FIRST_BATCH ? FIRST_BATCH : BATCH, framesOf(this.moment.depth) - known);
      const callers = await this.ask('callers', { frame: known - 1, count });
      for (const [offset, probe] of callers.entries()) this.probes[known + offset] = probe;
    }
  }
}
