import { Tokens } from '../../inputs/tokens';
import { loadComputations } from '../computations';
import type { Effect, Ending, ModuleText, Moment, Run, RunListener, RunSetup, Steering } from '../engine';
import type { Pass, PassRequest, PassSupplier } from '../passes';
import type { Job } from './job';
import { failureOf } from './job';
import { errorReply, unwrapped } from './replies';
import { javaUri, ownUri } from './uris';
import type { Fields, Message } from './wire';

/** One run in the JVM. It begins when its job has compiled the stylesheet. */
export class JavaRun implements Run {
  private armed?: Steering;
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
    const { probes, guarded = [], everywhere, maxDepth, at, trailDepth } = steering;
    // With `traceall` there are thousands of probes, which are the same from one pause to the next.
    const isSame = areSame(probes, this.armed?.probes) && areSame(guarded, this.armed?.guarded ?? []);
    this.armed = steering;
    const arming = !isSame && {
      probes: probes.join(','),
      guarded: guarded.map(({ probe, guard }) => `${probe},${guard}`).join(','),
    };
    this.job.send('steer', { ...arming, everywhere, maxDepth, trailDepth, ...at });
  }

  resume(): void {
    this.command('resume');
  }

  ask(request: string): void {
    this.command('ask', { request });
  }

  async trail(): Promise<Moment[]> {
    if (this.state === 'compiling' || this.state === 'over') return momentsOf(this.lastTrail);
    this.job.send('trail');
    return momentsOf(await new Promise((resolve) => this.awaitingTrail.push(resolve)));
  }

  async kill(): Promise<void> {
    this.close(this.state === 'running');
  }

  private command(kind: string, fields?: Fields): void {
    if (this.state === 'waiting') this.state = 'running';
    this.job.send(kind, fields);
  }

  private begin(setup: RunSetup): void {
    if (this.state === 'over') return;
    this.state = 'running';
    this.passes = setup.passes;
    this.job.compute = loadComputations(setup.computations);
    this.job.onMessage = (message) => this.receive(message);
    this.job.onWarning = (warning) => this.state !== 'over' && this.listener.effect({ kind: 'warning', warning });
    this.job.onFailure = (error) => this.end({ error });
    const { sourceUri, sourceJson, initialTemplate, initialMode, clock, strands = 0, showsUnmatched } = setup;
    const { logsProbes, onlyReadsInputs, handsOverAnswers } = setup;
    this.job.send('run', {
      ...{ sourceUri, sourceJson, initialTemplate, initialMode, clock, strands, showsUnmatched },
      ...{ logsProbes, onlyReadsInputs, handsOverAnswers },
      originalClock: setup.copy?.clock,
      baseOutputUri: javaUri(setup.baseOutputUri),
      probeFlags: Buffer.from(setup.probeFlags).toString('latin1'),
      params: Tokens.from(Object.entries(setup.params).flat()),
    });
  }

  private receive(message: Message): void {
    const { listener } = this;
    const { kind } = message;
    const effect = effectOf(message);
    const isDisturbed = message.isSet('isDisturbed');
    if (kind === 'paused' || kind === 'answered' || kind === 'declined') this.state = 'waiting';
    if (effect) listener.effect(effect);
    else if (kind === 'paused')
      listener.paused(momentsOf(message.numbers('moments'))[0] as Moment, [...message.numbers('strands')], isDisturbed);
    else if (kind === 'passed')
      listener.passed?.(
        momentsOf(message.numbers('moments'))[0] as Moment,
        new Tokens(message.text('replies')).rest() as string[],
      );
    else if (kind === 'answered') listener.answered(unwrapped(message.text('reply')), [], isDisturbed);
    else if (kind === 'declined')
      listener.answered(errorReply(message.text('code'), message.text('message')), [], isDisturbed);
    else if (kind === 'pass') void this.supplyPass(message.text('request'));
    else if (kind === 'passRefused') this.passes?.refused(this.latestPass as Pass, failureOf(message));
    else if (kind === 'recorded') listener.recorded(message.numbers('events'));
    else if (kind === 'trail') this.awaitingTrail.shift()?.(message.numbers('moments'));
    else if (kind === 'lastTrail') this.lastTrail = message.numbers('moments');
    else if (kind === 'finished') this.end({ result: message.text('text'), encoding: message.text('encoding') });
  }

  /** Loads a pass that the run asks for, and sends the reply that host/Passes.java reads. */
  private async supplyPass(request: string): Promise<void> {
    const pass = await this.passes?.load(request);
    if (!pass) return this.job.send('resource');
    const { checksAssertions, isCacheable }: PassRequest = JSON.parse(request);
    this.latestPass = pass;
    this.job.modules = pass.executable.code as ModuleText[];
    const { firstProbe, strands } = pass;
    const probeFlags = Buffer.from(pass.probeFlags).toString('latin1');
    const main = this.job.modules[0]?.uri;
    this.job.send('resource', { main, firstProbe, strands, checksAssertions, isCacheable, probeFlags });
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

function areSame<Item>(list: readonly Item[], other: readonly Item[] | undefined): boolean {
  return list.length === other?.length && list.every((item, index) => item === other[index]);
}

function effectOf(message: Message): Effect | undefined {
  const { kind } = message;
  if (kind === 'trace') return { kind, text: message.text('text') };
  if (kind === 'message') return { kind, text: message.text('text'), moment: momentsOf(message.numbers('moments'))[0] };
  if (kind === 'unmatched') return { kind, key: message.text('key') };
  if (kind === 'leaked') return { kind, name: message.text('name') };
  if (kind !== 'document') return undefined;
  return { kind, uri: ownUri(message.text('uri')), text: message.text('text'), encoding: message.text('encoding') };
}

function momentsOf(numbers: Float64Array): Moment[] {
  return Array.from({ length: numbers.length / 4 }, (_, index) => {
    const [probe, depth, tick, offset] = numbers.subarray(4 * index, 4 * index + 4);
    return { probe, depth, tick, offset } as Moment;
  });
}
