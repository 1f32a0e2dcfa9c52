import { isDeepStrictEqual } from 'node:util';
import { Problem } from '../problem';
import type { Effect, Ending, Executable, Moment, Run, RunListener, RunSetup, Steering } from './engine';

/** Why a run has stopped moving forward. */
export type Arrival =
  | { kind: 'paused'; moment: Moment }
  | { kind: 'ended'; ending: Ending }
  /** `pausesAt` has held for an effect. The run is gone, as it has not waited. */
  | { kind: 'effect'; effect: Effect };

type Event =
  Arrival | { kind: 'answered'; reply: string } | { kind: 'interrupted'; recovery: Promise<void> } | { kind: 'killed' };

export interface ExecutionSink {
  /** Each message, trace and document arrives once, however often the run passes it. */
  effect?(effect: Effect): void;
  /** Takes the marks of a run with `passesMarks`. */
  reached?(mark: number): void;
  /** Takes recorded events. `isUntouched` is true if they come from the first run, before any inspection of it. */
  recorded?(events: Float64Array, isUntouched: boolean): void;
  /** A new run begins, so events that were recorded will come again. */
  started?(): void;
}

const ANSWER_TIMEOUT_MS = 10_000;

/**
 * Runs one transformation so that it can go back in time and survive any inspection. A transformation is a pure
 * function of its `Inputs`, so whenever its run is too far ahead, disturbed or dead, a new run is replayed to the wanted moment.
 */
export class Execution {
  pausesAt?: (effect: Effect) => boolean;
  onFatal?: (problem: Problem) => void;
  onPassed?: RunListener['passed'];
  /** The strands that the current run has entered. */
  readonly begun = new Set<number>();
  /** The strands in `begun` that an inspection began, and that the run itself will therefore not pass. */
  readonly begunByInspections = new Set<number>();
  /** Set for a run whose work is done, and which only waits to be asked. No inspection has it replaced. */
  isSpent = false;
  /** Changes whenever the run is replaced. A new run knows nothing of what the old one compiled or kept. */
  generation = 0;
  private moment?: Moment;
  private run?: Run;
  private health: 'sound' | 'disturbed' | 'gone' = 'gone';
  private isReplaying = false;
  private readonly closing = new AbortController();
  private wasAsked = false;
  private effectsDelivered = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private notify: (event: Event) => void = () => undefined;

  /** `signal` closes it. */
  constructor(
    private readonly executable: Executable,
    private readonly setup: RunSetup,
    private readonly sink: ExecutionSink,
    private readonly signal: AbortSignal,
  ) {
    if (signal.aborted) this.close();
    signal.addEventListener('abort', this.close);
  }

  /** Takes the run to its end, past every probe. It gives nothing for a run that pauses all the same, as an endless one does. */
  async finish(): Promise<Ending | undefined> {
    const arrival = await this.proceed(() => ({ probes: [] })).finally(this.close);
    return arrival.kind === 'ended' ? arrival.ending : undefined;
  }

  /** Starts or resumes the run. `steering` is called only at that point, as its answer may change until then. */
  proceed(steering: () => Steering): Promise<Arrival> {
    return this.inTurn(async () => {
      for (;;) {
        if (this.moment && this.health !== 'sound') await this.replay(this.moment);
        const event = await this.next(() => (this.moment ? this.resume(steering()) : this.start(steering())));
        if (event.kind === 'paused') this.moment = event.moment;
        if (event.kind !== 'interrupted') return event as Arrival;
        this.moment = (await (this.run as Run).trail()).at(-1);
        await event.recovery;
      }
    });
  }

  /** A further, unseen execution of the same code, which is closed with this one. */
  sibling(changes: Partial<RunSetup> = {}): Execution {
    return new Execution(this.executable, { ...this.setup, logsProbes: false, ...changes }, {}, this.closing.signal);
  }

  /** Has the run replaced before it goes on, to undo what inspections have computed. */
  undoInspections(): void {
    if (this.health === 'sound' && !this.isSpent) this.health = 'disturbed';
  }

  /** Changes where a run that is under way is to pause. A replay is not affected. */
  steer(steering: Steering): void {
    if (!this.isReplaying && this.health !== 'gone') this.run?.steer(steering);
  }

  /** Goes to a moment that the transformation has passed, or with none, to before its start. */
  rewind(moment: Moment | undefined): Promise<void> {
    return this.inTurn(async () => {
      if (moment) await this.replay(moment);
      this.moment = moment;
    });
  }

  /** Goes to any moment of the transformation, before or after the current one, with the effects that are new on the way. */
  async goTo(moment: Moment): Promise<void> {
    const now = this.moment;
    if (isDeepStrictEqual(moment, now)) return;
    const arrives = async (): Promise<boolean> => {
      const arrival = await this.proceed(() => ({ probes: [], at: moment }));
      return arrival.kind === 'paused' && arrival.moment.probe === moment.probe;
    };
    const isLater = now && (moment.tick > now.tick || (moment.tick === now.tick && moment.offset > now.offset));
    // An inspection may have computed a moment of another strand early, which this run would then never pass.
    if (isLater && (moment.offset === 0 || this.begunByInspections.size === 0) && (await arrives())) return;
    await this.rewind(undefined);
    if (!(await arrives())) throw new Diverged();
  }

  /** Like `rewind`, but the replay waits until something is asked. */
  rewindLazily(moment: Moment | undefined): void {
    void this.inTurn(async () => {
      if (isDeepStrictEqual(moment, this.moment)) return;
      this.abandon({ kind: 'killed' });
      this.moment = moment;
    });
  }

  /** Replaces the run now by one that no inspection has touched. */
  renew(): Promise<void> {
    return this.inTurn(() => this.replay(this.moment as Moment));
  }

  /**
   * Sends a request to the paused run. `request` is called when its turn comes, and may throw to withdraw. Rejects with
   * a `Problem` if the run cannot answer.
   */
  ask(request: () => string, signal?: AbortSignal): Promise<string> {
    return this.inTurn(async () => {
      let event = await this.put(request, signal);
      while (event.kind === 'interrupted') {
        await untilAborted(event.recovery, signal);
        event = await this.put(request, signal);
      }
      if (event.kind === 'answered') return event.reply;
      const error = event.kind === 'ended' ? event.ending.error : undefined;
      if (error) throw new Problem(error.message, { code: error.code });
      const cause = signal?.aborted ? 'was cancelled' : `timed out after ${ANSWER_TIMEOUT_MS / 1000} s`;
      throw new Problem(`The evaluation ${cause}. The run is unharmed.`);
    });
  }

  /** The latest moments up to the current one, or to the end of a run that has just ended. */
  trail(hasEnded = false): Promise<Moment[]> {
    return this.inTurn(async () => {
      if (!hasEnded && this.health === 'gone') await this.replay(this.moment as Moment);
      return (this.run as Run).trail();
    });
  }

  /** Replays to `moment` for the trail there, thinned by `Steering.trailDepth`. The execution must be rewound afterwards. */
  trailAt(moment: Moment, trailDepth: number | undefined): Promise<Moment[]> {
    return this.inTurn(async () => {
      await this.replay(moment, trailDepth);
      return (this.run as Run).trail();
    });
  }

  readonly close = (): void => {
    this.signal.removeEventListener('abort', this.close);
    this.closing.abort();
    this.abandon({ kind: 'killed' });
  };

  private inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async put(request: () => string, signal: AbortSignal | undefined): Promise<Event> {
    if (signal?.aborted) throw new Problem('The evaluation was cancelled');
    if (this.health === 'gone') await this.replay(this.moment as Moment);
    const text = request();
    this.wasAsked = true;
    const stop = (): void => this.abandon({ kind: 'killed' });
    const timer = setTimeout(stop, ANSWER_TIMEOUT_MS);
    signal?.addEventListener('abort', stop);
    return this.next(() => this.run?.ask(text)).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    });
  }

  private async next(action: () => void): Promise<Event> {
    const event = await new Promise<Event>((resolve) => {
      this.notify = resolve;
      if (this.closing.signal.aborted) resolve({ kind: 'killed' });
      else action();
    });
    if (this.closing.signal.aborted) throw new Problem('The evaluation was cancelled, as the run has ended');
    return event;
  }

  private async replay(moment: Moment, trailDepth?: number): Promise<void> {
    this.isReplaying = true;
    const event = await this.next(() => this.start({ probes: [], at: moment, trailDepth })).finally(() => {
      this.isReplaying = false;
    });
    if (event.kind === 'paused' && event.moment.probe === moment.probe) return;
    if (event.kind === 'interrupted') return event.recovery.then(() => this.replay(moment, trailDepth));
    this.abandon({ kind: 'killed' });
    throw new Diverged();
  }

  private resume(steering: Steering): void {
    this.run?.steer(steering);
    this.run?.resume();
  }

  private abandon(event: Event): void {
    this.generation++;
    this.health = 'gone';
    void this.run?.kill();
    this.notify(event);
  }

  private start(steering: Steering): void {
    void this.run?.kill();
    this.health = 'sound';
    this.sink.started?.();
    this.begun.clear();
    this.begunByInspections.clear();
    const generation = ++this.generation;
    let effects = 0;
    const isCurrent = (strands: number[] = []): boolean => {
      if (generation === this.generation) for (const strand of strands) this.begun.add(strand);
      return generation === this.generation;
    };
    this.run = this.executable.start(this.setup, steering, {
      paused: (moment, strands, disturbed) => {
        if (!isCurrent(strands)) return;
        if (disturbed) this.undoInspections();
        this.notify({ kind: 'paused', moment });
      },
      answered: (reply, strands, disturbed) => {
        if (!isCurrent(strands)) return;
        for (const strand of strands) this.begunByInspections.add(strand);
        if (disturbed) this.undoInspections();
        this.notify({ kind: 'answered', reply });
      },
      effect: (effect) => {
        if (effect.kind === 'warning' || (effect.kind === 'trace' && effect.isFromInspection))
          this.sink.effect?.(effect);
        else if (effect.kind === 'unmatched' || effect.kind === 'leaked') {
          if (isCurrent() && !this.isReplaying) this.deliver(effect);
        } else if (isCurrent() && ++effects > this.effectsDelivered && !this.isReplaying) {
          this.effectsDelivered++;
          this.deliver(effect);
        }
      },
      passed: (moment, replies) => isCurrent() && this.onPassed?.(moment, replies),
      reached: this.sink.reached,
      interrupted: (recovery) => isCurrent() && this.abandon({ kind: 'interrupted', recovery }),
      recorded: (events) => isCurrent() && this.sink.recorded?.(events, generation === 1 && !this.wasAsked),
      ended: (ending) => {
        if (!isCurrent()) return;
        this.health = 'gone';
        if (ending.error?.isFatal) this.onFatal?.(new Problem(ending.error.message));
        this.notify({ kind: 'ended', ending });
      },
    });
  }

  private deliver(effect: Effect): void {
    this.sink.effect?.(effect);
    if (this.pausesAt?.(effect)) this.abandon({ kind: 'effect', effect });
  }
}

/** Waits for `work`, or until the signal aborts. In that case the work goes on, but is no longer waited for. */
function untilAborted(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.addEventListener('abort', () => resolve(), { once: true });
    work.then(resolve, reject);
  });
}

export class Diverged extends Problem {
  constructor() {
    super(
      'Running the transformation again took another path, so it depends on something that changed. Restart to go on.',
    );
  }
}
