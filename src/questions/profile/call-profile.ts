import type { Moment } from '../../engine/engine';
import type { ExecutionSink } from '../../engine/execution';
import { framesOf, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { Declaration } from '../../instrument/probe-table';
import type { Programs } from '../../program/programs';
import type { Transformation } from '../../transformation/transformation';

/** All calls of one declaration under one chain of callers. Times are in microseconds. */
export interface CallNode {
  /** Its index in `nodes`. A parent comes before its children. */
  id: number;
  /** What was called. The root has no declaration, and holds the time before the first instruction. */
  declaration?: Declaration;
  parent?: CallNode;
  children: Map<Declaration, CallNode>;
  calls: number;
  self: number;
}

const END = -1;
/** Limits the samples of a long run: the least gap between two is the time so far, divided by this. */
const RESOLUTION = 100_000;

/** What one run did: how often it passed each probe, and where its time went. */
export class CallProfile {
  /** How often each probe was passed, by its number. A probe that was never passed has no entry. */
  readonly counts: number[] = [];
  readonly nodes: CallNode[] = [{ id: 0, children: new Map(), calls: 0, self: 0 }];
  /** The samples for a flame chart. Each node runs from its time until the time of the next sample. */
  readonly samples = { nodes: [] as number[], times: [] as number[] };
  time = 0;
  hasEnded = false;
  private current = this.root;
  private asker = this.root;
  private nextSampleAt = 0;
  /** By strand, the latest call at each depth. */
  private readonly stacks = new Map<number, CallNode[]>();

  constructor(readonly programs: Programs) {}

  /** Profiles a side run, to its end or up to a moment. */
  static async ofSideRun(transformation: Transformation, signal: AbortSignal, until?: Moment): Promise<CallProfile> {
    let profile = new CallProfile(transformation.programs);
    const sink: ExecutionSink = {
      // The run starts anew whenever the engine interrupts it.
      started: () => (profile = new CallProfile(transformation.programs)),
      recorded: (events) => profile.add(events),
    };
    const execution = transformation.run({ sink, signal });
    await execution.proceed(() => ({ probes: [], at: until })).finally(execution.close);
    return profile;
  }

  get root(): CallNode {
    return this.nodes[0] as CallNode;
  }

  add(events: Float64Array): void {
    for (let at = 0; at < events.length; at += 3) {
      const probe = events[at] as number;
      this.spendUntil(events[at + 2] as number);
      if (probe === END) this.hasEnded = true;
      else this.pass(probe, events[at + 1] as number);
    }
  }

  private spendUntil(time: number): void {
    const { current, samples } = this;
    if (time >= this.nextSampleAt) {
      if (samples.nodes.at(-1) !== current.id) {
        samples.nodes.push(current.id);
        samples.times.push(this.time);
      }
      this.nextSampleAt = time + time / RESOLUTION;
    }
    current.self += time - this.time;
    this.time = time;
  }

  private pass(number: number, depth: number): void {
    const { kind, id, in: declaration } = this.programs.probe(number);
    const isCall = kind === 'entry' || declaration.entry === id;
    const strand = strandOf(depth);
    const frames = framesOf(depth);
    this.counts[number] = (this.counts[number] ?? 0) + 1;
    const stack = this.stacks.get(strand) ?? [];
    this.stacks.set(strand, stack);
    let node = stack[frames];
    if (isCall || node?.declaration !== declaration) {
      // What has no known caller, such as a global, goes under the template or function that was running.
      const outermost = strand === MAIN_STRAND ? this.root : this.asker;
      node = this.child(stack[frames - 1] ?? stack[frames - 2] ?? outermost, declaration);
      stack.length = frames;
      stack[frames] = node;
    }
    if (strand === MAIN_STRAND) this.asker = node;
    if (isCall) node.calls++;
    this.current = node;
  }

  private child(parent: CallNode, declaration: Declaration): CallNode {
    let node = parent.children.get(declaration);
    if (!node) {
      node = { id: this.nodes.length, declaration, parent, children: new Map(), calls: 0, self: 0 };
      parent.children.set(declaration, node);
      this.nodes.push(node);
    }
    return node;
  }
}
