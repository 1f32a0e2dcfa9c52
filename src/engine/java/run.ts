import { loadComputations } from '../computations';
import type { Effect, Ending, ModuleText, Moment, Run, RunListener, RunSetup, Steering } from '../engine';
import type { Pass, PassRequest, PassSupplier } from '../passes';
import type { Job } from './job';
import { failureOf } from './job';
import { errorReply, unwrapped } from './replies';
import { javaUri, ownUri } from './uris';
import type { Message } from './wire';

/** One run in the JVM. It begins when its job has compiled the stylesheet. */
export class JavaRun implements Run {
  private armed?: readonly number[];
  private state: 'compiling' | 'running' | 'waiting' | 'over' = 'compiling';
  private passes?: PassSupplier;
  private latestPass?: Pass;
  private lastTrail: Float64Array = new Float64Array();
  private readonly awaitingTrail: ((trail: Float64Array) => void)[] = [];

  constructor(
    private readonly job: Job,
    setup: RunSetup,
    steering: Steering,
    private readonly listener: RunListener,
  ) {
    this.steer(steering);
    job.setInUse(true);
    void job.compiled.then((error) => (error ? this.end({ error }) : this.begin(setup)));
  }

  steer(steering: Steering): void {
    const { probes, everywhere, maxDepth = -1, at, trailDepth = -1 } = steering;
    const moment = [at?.tick ?? -1, at?.depth ?? -1, at?.offset ?? -1];
    // With `traceall` there are thousands of probes, and a pause at most of them.
    const isSame =
      probes.length === this.armed?.length && probes.every((probe, index) => probe === this.armed?.[index]);
    this.armed = probes;
    this.job.send(
      'steer',
      isSame ? undefined : probes.join(','),
      everywhere ? 1 : undefined,
      maxDepth,
      ...moment,
      trailDepth,
    );
  }

  resume(): void {
    this.command('resume');
  }

  ask(request: string): void {
    this.command('ask', request);
  }

  async trail(): Promise<Moment[]> {
    if (this.state === 'compiling' || this.state === 'over') return momentsOf(this.lastTrail);
    this.job.send('trail');
    return momentsOf(await new Promise((resolve) => this.awaitingTrail.push(resolve)));
  }

  async kill(): Promise<void> {
    this.close(this.state === 'running');
  }

  private command(kind: string, ...fields: string[]): void {
    if (this.state === 'waiting') this.state = 'running';
    this.job.send(kind, ...fields);
  }

  private begin(setup: RunSetup): void {
    if (this.state === 'over') return;
    this.state = 'running';
    this.passes = setup.passes;
    this.job.resources = setup.resources;
    this.job.compute = loadComputations(setup.computations);
    this.job.onMessage = (message) => this.receive(message);
    this.job.onWarning = (warning) => this.state !== 'over' && this.listener.effect({ kind: 'warning', warning });
    this.job.onFailure = (error) => this.end({ error });
    this.job.send(
      'run',
      ...[setup.sourceUri, setup.initialTemplate, setup.initialMode, javaUri(setup.baseOutputUri), setup.clock],
      Buffer.from(setup.probeFlags).toString('latin1'),
      setup.record ? 1 : undefined,
      setup.strands ?? 0,
      setup.copy && 1,
      setup.showsUnmatched,
      setup.sourceJson,
      ...Object.entries(setup.params).flat(),
    );
  }

  private receive(message: Message): void {
    const { listener } = this;
    const { kind } = message;
    const effect = effectOf(message);
    const isDisturbed = (index: number): boolean => message.text(index) === 'true';
    if (kind === 'paused' || kind === 'answered' || kind === 'declined') this.state = 'waiting';
    if (effect) listener.effect(effect);
    else if (kind === 'paused') listener.paused(momentsOf(message.numbers(0))[0] as Moment, [...message.numbers(1)]);
    else if (kind === 'answered') listener.answered(unwrapped(message.text(0)), [], isDisturbed(1));
    else if (kind === 'declined') listener.answered(errorReply(message.text(0), message.text(1)), [], isDisturbed(2));
    else if (kind === 'pass') void this.supplyPass(message.text(0));
    else if (kind === 'passRefused') this.passes?.refused(this.latestPass as Pass, failureOf(message));
    else if (kind === 'recorded') listener.recorded(message.numbers(0));
    else if (kind === 'trail') this.awaitingTrail.shift()?.(message.numbers(0));
    else if (kind === 'lastTrail') this.lastTrail = message.numbers(0);
    else if (kind === 'finished') this.end({ result: message.text(0), encoding: message.text(1) });
  }

  /** Loads a pass that the run asks for, and sends the reply that host/Passes.java reads. */
  private async supplyPass(request: string): Promise<void> {
    const pass = await this.passes?.load(request);
    if (!pass) return this.job.send('resource', undefined);
    const { checksAssertions, isCacheable }: PassRequest = JSON.parse(request);
    this.latestPass = pass;
    this.job.modules = pass.executable.code as ModuleText[];
    const settings = [checksAssertions, isCacheable].map((isSet) => (isSet ? 1 : undefined));
    const flags = Buffer.from(pass.probeFlags).toString('latin1');
    this.job.send('resource', this.job.modules[0]?.uri, pass.firstProbe, pass.strands, ...settings, flags);
  }

  private end(ending: Ending): void {
    if (this.state === 'over') return;
    this.close(false);
    this.listener.ended(ending);
  }

  private close(isRunning: boolean): void {
    this.state = 'over';
    this.job.kill(isRunning);
    for (const resolve of this.awaitingTrail.splice(0)) resolve(this.lastTrail);
  }
}

function effectOf(message: Message): Effect | undefined {
  const { kind } = message;
  if (kind === 'trace') return { kind, text: message.text(0) };
  if (kind === 'message') return { kind, text: message.text(0), moment: momentsOf(message.numbers(1))[0] };
  if (kind === 'unmatched') return { kind, key: message.text(0) };
  if (kind === 'leaked') return { kind, name: message.text(0) };
  if (kind !== 'document') return undefined;
  return { kind, uri: ownUri(message.text(0)), text: message.text(1), encoding: message.text(2) };
}

function momentsOf(numbers: Float64Array): Moment[] {
  return Array.from({ length: numbers.length / 4 }, (_, index) => {
    const [probe, depth, tick, offset] = numbers.subarray(4 * index, 4 * index + 4);
    return { probe, depth, tick, offset } as Moment;
  });
}
