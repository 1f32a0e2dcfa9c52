import type { Moment } from '../../engine/engine';
import { framesOf, MAIN_STRAND, strandOf } from '../../engine/runtime/depth';
import type { Probe, ProbeTable } from '../../instrument/probe-table';
import type { Prepared } from '../../launchers/file/launcher';
import { withSideRun } from '../../transformation/replay/side-run';

/** All calls of one declaration under one chain of callers. Times are in microseconds. */
export interface CallNode {
  /** Its index in `nodes`. A parent comes before its children. */
  id: number;
  /** -1 for the root, which has the time before the first instruction. */
  declaration: number;
  parent?: CallNode;
  children: Map<number, CallNode>;
  calls: number;
  self: number;
}

const END = -1;
/** Samples thin out as a run goes on, to this many for the time so far. */
const RESOLUTION = 100_000;

/** What one run did: how often it passed each probe, and where its time went. */
export class Recording {
  readonly passes: Float64Array;
  readonly nodes: CallNode[] = [{ id: 0, declaration: -1, children: new Map(), calls: 0, self: 0 }];
  /** For a flame chart: each node runs from its time until the next one's. */
  readonly samples = { nodes: [] as number[], times: [] as number[] };
  time = 0;
  hasEnded = false;
  private current = this.root;
  private asker = this.root;
  private nextSampleAt = 0;
  /** By strand, the latest call at each depth. */
  private readonly stacks: CallNode[][] = [];

  constructor(readonly table: ProbeTable) {
    this.passes = new Float64Array(table.probes.length);
  }

  /** Records a side run, to its end or up to a moment. */
  static async ofSideRun(prepared: Prepared, signal: AbortSignal, until?: Moment): Promise<Recording> {
    const sink = new RecordingSink(prepared.program.table);
    await withSideRun(prepared, sink, signal, (execution) => execution.proceed(() => ({ probes: [], at: until })));
    return sink.recording;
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

  private pass(id: number, depth: number): void {
    const { kind, declaration } = this.table.probes[id] as Probe;
    const isCall = kind === 'entry' || this.table.declarations[declaration]?.entry === id;
    const strand = strandOf(depth);
    const frames = framesOf(depth);
    this.passes[id] = (this.passes[id] as number) + 1;
    this.stacks[strand] ??= [];
    const stack = this.stacks[strand];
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

  private child(parent: CallNode, declaration: number): CallNode {
    let node = parent.children.get(declaration);
    if (!node) {
      node = { id: this.nodes.length, declaration, parent, children: new Map(), calls: 0, self: 0 };
      parent.children.set(declaration, node);
      this.nodes.push(node);
    }
    return node;
  }
}

/** Records the latest run of an execution, which starts anew where it reaches code that is not compiled yet. */
export class RecordingSink {
  recording: Recording;

  constructor(private readonly table: ProbeTable) {
    this.recording = new Recording(table);
  }

  readonly started = (): void => {
    this.recording = new Recording(this.table);
  };

  readonly recorded = (events: Float64Array): void => this.recording.add(events);
}
