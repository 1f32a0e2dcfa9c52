import { type Moment, ProbeFlag, TRAIL_LENGTH } from '../engine';
import { DETACHED_STRAND, isWithin, STRAND_SPAN, strandOf } from '../runtime/depth';
import type { PassReply } from './messages';
import type { ProbeLog } from './probe-log';
import {
  ARMED,
  AT_DEPTH,
  AT_OFFSET,
  AT_PASS,
  AT_TICK,
  EVERYWHERE,
  FRAMES,
  GUARDED,
  MAX_DEPTH,
  PASSED,
  type SharedState,
  TRAIL_DEPTH,
} from './shared-state';

/** Decides, on the engine's thread, whether a probe pauses. Every instruction passes here, so it avoids allocating. */
export class Gate {
  isMuted = false;
  /** The number of the guard that decides whether the latest moment pauses, or -1. */
  guard = -1;
  /** Counts the commands received at pauses, to tell one inspection from the next. */
  requestsHeard = 0;
  /** The moments of the `xsl:message` instructions under way, innermost last. */
  readonly messages: Moment[] = [];
  private tick = 0;
  private passed = 0;
  /** For each strand that has begun, the tick of its latest probe, and the offset of that. */
  private readonly strands = new Map<number, { tick: number; offset: number }>();
  private newStrands: number[] = [];
  private enteredOnceOnly = false;
  private passedEffect = false;
  /** The strand whose latest probe has `ProbeFlag.delegates`, or -1. */
  private delegating = -1;

  constructor(
    private readonly shared: SharedState,
    private flags: Uint8Array,
    private readonly recorder?: ProbeLog,
  ) {}

  /** Notes that a probe is being passed. Returns the moment if the run is to pause there. */
  pass(probe: number, depth: number): Moment | undefined {
    if (this.isMuted) return this.passMuted(probe, depth);
    const { armed, control, trail } = this.shared;
    const offset = depth < STRAND_SPAN ? 0 : this.countInStrand(strandOf(depth));
    const tick = offset === 0 ? ++this.tick : this.tick;
    const trailDepth = control[TRAIL_DEPTH] as number;
    if (trailDepth < 0 || isWithin(depth, trailDepth)) {
      const at = 4 * (this.passed % TRAIL_LENGTH);
      trail[at] = probe;
      trail[at + 1] = depth;
      trail[at + 2] = tick;
      trail[at + 3] = offset;
      control[PASSED] = ++this.passed;
    }
    this.recorder?.add(probe, depth);
    if (this.messages.length > 0) this.forgetSilentMessages(probe, depth);
    const flags = this.flags[probe] as number;
    if (flags & ProbeFlag.message) this.messages.push({ probe, depth, tick, offset });
    if (flags & ProbeFlag.delegates) this.delegating = strandOf(depth);
    else if (this.delegating >= 0 && this.delegating === strandOf(depth)) this.delegating = -1;

    const arming = armed[probe] as number;
    const pauses =
      arming === ARMED ||
      control[EVERYWHERE] === 1 ||
      isWithin(depth, control[MAX_DEPTH] as number) ||
      (tick === control[AT_TICK] && offset === control[AT_OFFSET] && depth === control[AT_DEPTH]) ||
      depth % STRAND_SPAN > (control[FRAMES] as number);
    if (!pauses && arming < GUARDED) return undefined;
    this.guard = pauses || offset > 0 || this.hasNews ? -1 : arming - GUARDED;
    return { probe, depth, tick, offset };
  }

  /** Whether the node that a built-in rule takes now was handed on by a rule of the user's. */
  takeDelegation(): boolean {
    const isDelegated = this.delegating >= 0;
    this.delegating = -1;
    return isDelegated;
  }

  pausesBeforePass(number: number): boolean {
    return !this.isMuted && this.shared.control[AT_PASS] === number;
  }

  /** Takes in the probes of a pass. */
  addProbes({ firstProbe, probeFlags, armed }: PassReply): void {
    const flags = new Uint8Array(armed.length);
    flags.set(this.flags);
    flags.set(probeFlags, firstProbe);
    this.flags = flags;
    this.shared.armed = armed;
  }

  /** Whether a strand has begun, or muted code has entered one, since the debugger was last told. */
  get hasNews(): boolean {
    return this.newStrands.length > 0 || this.enteredOnceOnly;
  }

  takeNewStrands(): number[] {
    return this.newStrands.splice(0);
  }

  /** Marks the run as disturbed, when muted code has had an effect that no probe's flags tell of. */
  disturb(): void {
    this.enteredOnceOnly = true;
    this.passedEffect = true;
  }

  /** Notes an effect of muted code, which matters if that is computed only once. */
  swallowEffect(): void {
    this.passedEffect ||= this.enteredOnceOnly;
  }

  /** Whether muted code has swallowed an effect that the run itself would have had later. */
  takeDisturbed(): boolean {
    const disturbed = this.enteredOnceOnly && this.passedEffect;
    this.enteredOnceOnly = false;
    this.passedEffect = false;
    return disturbed;
  }

  /**
   * Drops from `messages` the instructions that have ended without a message: an `xsl:assert` that holds, or an
   * `xsl:message` whose content fails.
   */
  private forgetSilentMessages(probe: number, depth: number): void {
    const isInside = ((this.flags[probe] as number) & ProbeFlag.inMessage) !== 0;
    const isOver = (message: Moment | undefined): boolean =>
      message !== undefined &&
      strandOf(message.depth) === strandOf(depth) &&
      (depth < message.depth || (depth === message.depth && (!isInside || probe <= message.probe)));
    while (isOver(this.messages.at(-1))) this.messages.pop();
  }

  private passMuted(probe: number, depth: number): undefined {
    const strand = strandOf(depth);
    if (strand > DETACHED_STRAND) {
      this.enteredOnceOnly = true;
      this.begin(strand);
    }
    if (this.enteredOnceOnly && (this.flags[probe] as number) & ProbeFlag.effect) this.passedEffect = true;
    return undefined;
  }

  private countInStrand(strand: number): number {
    const latest = this.begin(strand);
    latest.offset = latest.tick === this.tick ? latest.offset + 1 : 1;
    latest.tick = this.tick;
    return latest.offset;
  }

  private begin(strand: number): { tick: number; offset: number } {
    let latest = this.strands.get(strand);
    if (!latest) {
      latest = { tick: -1, offset: 0 };
      this.strands.set(strand, latest);
      this.newStrands.push(strand);
    }
    return latest;
  }
}
