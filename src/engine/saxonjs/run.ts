import {
  type Ending,
  type Failure,
  type Moment,
  type Run,
  type RunListener,
  type RunSetup,
  STACK_OVERFLOW,
  type Steering,
} from '../engine';
import type { PassSupplier } from '../passes';
import type { Loadable, PassReply, PauseCommand } from './messages';
import type { RunThreads } from './run-threads';
import { createSharedState, makeRoom, readTrail, type SharedState, writeSteering } from './shared-state';
import type { Thread, ThreadClient } from './thread';

/** How long a paused run that is killed gets to unwind. If it does so in time, its warm thread can be used again. */
const UNWIND_MS = 300;

/** One transformation on a worker thread. */
export class SaxonJsRun implements Run {
  private readonly shared: SharedState;
  private readonly thread: Thread;
  private readonly passesMarks?: boolean;
  private readonly passes?: PassSupplier;
  private steering: Steering = { probes: [] };
  private state: 'busy' | 'waiting' | 'ended' = 'busy';
  private unwound = (): void => undefined;

  constructor(
    private readonly threads: RunThreads,
    stylesheet: Loadable,
    { resources, passes, ...setup }: RunSetup,
    steering: Steering,
    private listener: RunListener | undefined,
  ) {
    const { thread, missing } = threads.take(stylesheet);
    this.thread = thread;
    this.passes = passes;
    this.passesMarks = setup.passesMarks;
    this.shared = createSharedState(setup.probeFlags.length);
    this.steer(steering);
    const died = (error: Failure): void => this.listener?.ended({ error });
    const client: ThreadClient = { resources, died, report: (report) => this.receive(report) };
    thread.begin({ kind: 'run', stylesheet: missing, setup, shared: this.shared }, client);
  }

  steer(steering: Steering): void {
    this.steering = steering;
    writeSteering(this.shared, steering);
  }

  resume(): void {
    this.command({ kind: 'resume' });
  }

  ask(request: string): void {
    this.command(request);
  }

  async trail(): Promise<Moment[]> {
    return readTrail(this.shared);
  }

  async kill(): Promise<void> {
    if (!this.listener) return;
    this.listener = undefined;
    if (this.state === 'waiting') {
      this.command({ kind: 'abort' });
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.unwound = resolve;
        timer = setTimeout(resolve, UNWIND_MS);
      });
      clearTimeout(timer);
    }
    if (this.state !== 'ended') await this.thread.terminate();
  }

  private command(command: PauseCommand): void {
    this.state = 'busy';
    this.thread.send(command);
  }

  private async supplyPass(request: string): Promise<void> {
    const pass = await this.passes?.load(request);
    if (!this.listener) return;
    if (!pass) return this.thread.send(null);
    const { executable, ...numbers } = pass;
    makeRoom(this.shared, pass.firstProbe + pass.probeFlags.length);
    this.steer(this.steering);
    this.thread.send({
      ...numbers,
      sef: (executable.code as Loadable).sef,
      armed: this.shared.armed,
    } satisfies PassReply);
  }

  private receive(report: Parameters<ThreadClient['report']>[0]): void {
    if (report.kind === 'paused' || report.kind === 'answered') this.state = 'waiting';
    if (report.kind === 'reached' && !this.passesMarks) this.state = 'waiting';
    if (report.kind === 'paused') this.listener?.paused(report.moment, report.strands);
    else if (report.kind === 'answered') this.listener?.answered(report.reply, report.strands, report.disturbed);
    else if (report.kind === 'passed') this.listener?.passed?.(report.moment, report.replies);
    else if (report.kind === 'reached') this.listener?.reached?.(report.mark);
    else if (report.kind === 'pass') void this.supplyPass(report.request);
    else if (report.kind === 'effect') this.listener?.effect(report.effect);
    else if (report.kind === 'recorded') this.listener?.recorded(report.events);
    else if (report.kind === 'ended') this.end(report.ending);
  }

  private end(ending: Ending): void {
    const needsStack = ending.error?.message === STACK_OVERFLOW && this.thread.work === 'run';
    if (needsStack) this.threads.deepen();
    this.state = 'ended';
    this.thread.release();
    this.threads.add(this.thread);
    this.unwound();
    if (needsStack && this.listener?.interrupted) this.listener.interrupted(Promise.resolve());
    else this.listener?.ended(ending);
  }
}
