import type { Moment } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import { DETACHED_STRAND, framesOf, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { Description, Invocation, Requests, ValueReference } from '../../engine/runtime/requests';
import type { ProbeTable } from '../../instrument/probe-table';
import { isXPathError, Problem } from '../../problem';
import { withAdvice } from '../../stylesheet/rewrite';
import type { Debuggee } from './debuggee';
import { StackFrame } from './frame';
import type { RuntimeClient } from './runtime-client';

const FIRST_BATCH = 20;
/** The most callers fetched in one request. It is limited because the runtime recurses once per frame. */
const BATCH = 200;

/** Where one invocation stands at a pause. */
export interface Standing {
  /** How many passes are under way inside this invocation. It is 0 for the innermost. */
  level: number;
  invocation: Invocation;
  /** The pause of the program that started this one, where the calling frame is known. */
  outer?: Pause;
  /**
   * A second run that answers for this invocation, paused just before the pass inside it starts. It is needed on an
   * engine that lacks `callsAcrossPasses`.
   */
  replica?: RuntimeClient;
  /** The probe of its innermost frame, by its index in the program's table. */
  probe: number;
  depth: number;
}

/** One invocation at one moment. It can be inspected for as long as the transformation stays at that moment. */
export class Pause {
  readonly table: ProbeTable;
  /** Counts calls of `callerOf`, so that one can tell whether an answer has depended on who called the frame. */
  callersAsked = 0;
  /** The frame shown on top. For an error, that can be an instruction further out than the last probe. */
  topFrame: StackFrame;
  /** For an error in a lazy value that the top frame has only used, where it arose. It is shown above the top frame. */
  errorOrigin?: StackFrame;
  /** For an error in lazy code, the run as it stood at the use that forced it. It is shown below the first `frames`. */
  forcedBy?: { user: Pause; frames: number };
  /** The probe that each frame stands at, innermost first, as far as they are known. */
  private readonly probes: number[];
  private isOver = false;

  /** `moment` is that of the whole transformation, which may be in a pass further in. */
  constructor(
    readonly debuggee: Debuggee,
    readonly moment: Moment,
    readonly standing: Standing,
  ) {
    this.table = debuggee.program.table;
    this.probes = [standing.probe];
    this.topFrame = new StackFrame(this, 0, standing.probe);
  }

  get invocation(): Invocation {
    return this.standing.invocation;
  }

  /** The execution that answers for this program. */
  get execution(): Execution {
    return (this.standing.replica ?? this.debuggee.client).execution;
  }

  /** This pause and those of its callers, innermost first. */
  get chain(): Pause[] {
    return [this, ...(this.standing.outer?.chain ?? [])];
  }

  /** The strand that the program is in, by the numbers of its own table. */
  get strand(): number {
    const strand = strandOf(this.standing.depth);
    if (strand === strandOf(this.invocation.depth)) return MAIN_STRAND;
    return strand > DETACHED_STRAND ? strand - this.invocation.strandShift : strand;
  }

  /** How many frames there are from the top one down, those of the callers included. */
  get frameCount(): number {
    return framesOf(this.depth);
  }

  /** How many frames belong to this invocation itself, without those of its callers. */
  get ownFrameCount(): number {
    return framesOf(this.standing.depth) - framesOf(this.invocation.depth);
  }

  /** The depth of the top frame, to step from. */
  get depth(): number {
    return this.standing.depth - this.topFrame.index;
  }

  /** Whether this invocation has entered a strand, given by its number in the program's own table. */
  hasBegun(strand: number | undefined): boolean {
    if (strand === undefined) return false;
    return this.debuggee.execution.begun.has(strand + (strand > DETACHED_STRAND ? this.invocation.strandShift : 0));
  }

  /** Frames by their distance from the top. Beyond this program's own, those of its callers follow. */
  async frames(start: number, count: number): Promise<StackFrame[]> {
    const first = this.topFrame.index + start;
    const end = Math.min(first + count, this.ownFrameCount);
    if (first < end) await this.learnProbes(end);
    const own = this.probes.slice(first, end).map((probe, offset) => new StackFrame(this, first + offset, probe));
    if (start === 0 && own.length > 0) own[0] = this.topFrame;
    const { outer } = this.standing;
    if (!outer || own.length >= count) return own;
    return [...own, ...(await outer.frames(Math.max(first - this.ownFrameCount, 0), count - own.length))];
  }

  /** A frame's caller, within this invocation only: no focus, mode or tunnel parameter crosses `fn:transform`. */
  async callerOf(index: number): Promise<StackFrame | undefined> {
    this.callersAsked++;
    await this.learnProbes(Math.min(index + 2, this.ownFrameCount));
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
    // Callers need no replica: the stack is plain data, which the paused run can read at any level.
    const replica = op === 'callers' ? undefined : this.standing.replica;
    const options = { level: replica ? 0 : this.standing.level, number: this.invocation.number, check, signal };
    try {
      return await (replica ?? this.debuggee.client).ask(op, request, options);
    } catch (error) {
      if (!isXPathError(error)) throw error;
      error.message = withAdvice(error.message, this.debuggee.program.compiler.rewrites);
      // A dynamic error can leave an index or an accumulator half built, which the run would then trust.
      const isDynamic = !error.code.startsWith('XPST');
      if (isDynamic && this.table.declarations.some(({ kind }) => kind === 'key' || kind === 'accumulator')) {
        this.execution.undoInspections();
      }
      throw error;
    }
  }

  describe(valueRef: ValueReference, length = 200, signal?: AbortSignal): Promise<Description> {
    return this.ask('describe', { valueRef, length }, signal);
  }

  end(): void {
    this.isOver = true;
    this.standing.outer?.end();
  }

  private async learnProbes(end: number): Promise<void> {
    for (let known = this.probes.length; known < end; known = this.probes.length) {
      const count = Math.min(known < FIRST_BATCH ? FIRST_BATCH : BATCH, this.ownFrameCount - known);
      const callers = await this.ask('callers', { frame: known - 1, count });
      for (const [offset, probe] of callers.entries()) this.probes[known + offset] = probe;
    }
  }
}
