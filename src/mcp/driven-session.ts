import { EventEmitter, once } from 'node:events';
import type { ExpressionAnswer } from '../cli/answers';
import { answerTo } from '../cli/answers';
import type { BreakRequest } from '../cli/breakpoint-list';
import { BreakpointList } from '../cli/breakpoint-list';
import { stopData } from '../cli/stop-data';
import type { ExceptionFilter, LaunchConfig } from '../launch/config';
import { inputFile, outputFile } from '../launch/path-types';
import type { CheckedLaunch } from '../launch/read-launch';
import type { Engines } from '../launchers/engines';
import { generatedId, messageOf, Problem } from '../problem';
import type { SessionApi, StoppedEvent } from '../session/api';
import { Session } from '../session/session';
import type { Motion } from '../transformation/stepping/stop';
import type { ToolAnswer } from './tool-answer';
import { SessionTranscript } from './transcript';

/** What bounds one call of a tool. */
export interface CallLimits {
  /** It aborts when the client cancels the call, or a later call takes over. */
  signal: AbortSignal;
  /** How long a run is waited for, and how long each expression may take. */
  timeoutMs: number;
}

/** A session whose requests are answered when the run has come to rest, where an editor would get events. */
export class DrivenSession {
  readonly debug: SessionApi;
  /** What a running launch is busy with, such as a compile. */
  activity?: string;
  cwd = process.cwd();
  private state: ToolAnswer['state'] = 'ended';
  private status?: number;
  private stop?: StoppedEvent;
  /** After the end: whether the run is kept, and whether it stands at its start again, unseen, to answer questions. */
  private kept?: 'finished' | 'revisited';
  private config?: LaunchConfig;
  /** The expressions that wait for the run to come to rest. */
  private waiting: string[] = [];
  private readonly rests = new EventEmitter();
  private readonly transcript: SessionTranscript;
  private readonly breakpoints: BreakpointList;
  private readonly warned = new Set<string>();

  constructor(engines: Engines) {
    const debug = new Session(engines, { staysAfterEnd: true });
    this.debug = debug;
    this.transcript = new SessionTranscript(debug);
    this.breakpoints = new BreakpointList(debug, this.cwd);
    debug.on('progress', ({ phase, message }) => {
      this.activity = phase === 'end' ? undefined : message;
    });
    debug.on('stopped', (stop) => {
      this.stop = stop;
      if (this.kept !== 'revisited') this.state = 'stopped';
      this.rests.emit('rest');
    });
    debug.on('finished', (status) => this.ended(status, 'finished'));
    debug.on('exited', (status) => this.ended(status, undefined));
    debug.configurationDone();
  }

  launch({ config, warnings }: CheckedLaunch, breakpoints: BreakRequest[], filters: ExceptionFilter[]): void {
    const requests = this.resolved(breakpoints, config);
    this.config = config;
    this.cwd = config.cwd;
    this.transcript.take();
    this.transcript.isBuild = config.command !== undefined;
    this.warned.clear();
    this.waiting = [];
    for (const warning of warnings) this.transcript.warn(warning);
    if (config.reload) this.transcript.warn('"reload" has no effect here. Launch again after an edit, and ask :diff');
    this.debug.restart({ ...config, reload: false });
    this.debug.setExceptionFilters(filters);
    this.setBreakpoints(requests);
    this.moved();
  }

  /** Throws a `Problem`. */
  resume(motion: Motion | 'pause', breakpoints?: BreakRequest[]): void {
    if (this.state === 'ended')
      throw new Problem('No run is under way. Call launch, with breakpoints or "stopOnEntry".');
    const isRunning = this.state === 'running';
    if (isRunning && motion !== 'pause' && motion !== 'continue')
      throw new Problem('The run is going. Call resume with "pause" first, or with "continue" to wait for it.');
    if (breakpoints) this.setBreakpoints(this.resolved(breakpoints, this.config as LaunchConfig));
    if (motion === 'pause') {
      if (isRunning) this.debug.pause();
    } else if (!isRunning) {
      this.debug.resume(motion);
      this.moved();
    }
  }

  async terminate(): Promise<void> {
    const { state, status } = this;
    await this.debug.terminate();
    this.ended(state === 'ended' ? status : this.status, undefined);
    this.waiting = [];
  }

  /** Waits for the next stop or the end, and answers the expressions there. */
  async arrive(expressions: string[], limits: CallLimits): Promise<ToolAnswer> {
    this.waiting.push(...expressions);
    const answers: ExpressionAnswer[] = [];
    await this.rest(limits);
    while (this.state !== 'running' && this.waiting.length > 0) {
      answers.push(await this.answer(this.waiting.shift() as string, undefined, limits));
    }
    return this.report(answers, limits);
  }

  /** Throws a `Problem` if the run is going, or there is no such frame. */
  async evaluate(expression: string, frame: number | undefined, limits: CallLimits): Promise<ToolAnswer> {
    if (this.state === 'running') throw new Problem('The run is going. Call resume with "pause", and then ask again.');
    const { stop } = this;
    const answers = [await this.answer(expression, frame, limits)];
    const { variables, why, ...answer } = await this.report(answers, limits);
    // The client has had these with the stop.
    return this.stop === stop ? answer : { ...answer, variables, why };
  }

  /** Where the launch stands, with all that it has given since the last report. */
  async report(answers: ExpressionAnswer[] = [], limits?: CallLimits): Promise<ToolAnswer> {
    const { state, status, stop, activity } = this;
    if (state !== 'running' && this.config?.debug && this.debug.loadedSources().length > 0) this.warnOfBreakpoints();
    return {
      state,
      ...(state === 'ended'
        ? { status }
        : state === 'running'
          ? { activity }
          : await stopData(this.debug, stop as StoppedEvent, limits?.signal)),
      ...(answers.length > 0 && { answers }),
      ...this.transcript.take(),
    };
  }

  /** Like `report`, but it asks the run nothing and takes nothing. */
  get standing(): ToolAnswer {
    const { state, status, stop } = this;
    return state === 'stopped' ? { state, file: stop?.place.file, line: stop?.place.line } : { state, status };
  }

  private async answer(expression: string, frame: number | undefined, limits: CallLimits): Promise<ExpressionAnswer> {
    const refusal = this.state === 'ended' ? await this.revisit(expression, limits) : undefined;
    if (refusal) return { expression, error: refusal };
    const frameId = frame ? await this.frameId(frame) : undefined;
    const timeout = AbortSignal.timeout(limits.timeoutMs);
    const signal = AbortSignal.any([limits.signal, timeout]);
    const answer = await answerTo(expression, this.debug, this.cwd, { frameId, signal }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      return { expression, error: messageOf(error) } as ExpressionAnswer;
    });
    limits.signal.throwIfAborted();
    if (answer.error && timeout.aborted)
      return {
        expression,
        error: `No answer came within ${limits.timeoutMs / 1000} s. Ask again with a larger timeout.`,
      };
    if (answer.hasMoved) {
      this.moved();
      await this.rest(limits);
    }
    return answer;
  }

  /** Makes a run that has ended ready for a question, or says why it cannot be asked. */
  private async revisit(expression: string, limits: CallLimits): Promise<string | undefined> {
    if (/^\s*:(output|profile)\b/.test(expression))
      return 'That tells of the run so far. Launch with a breakpoint, and ask there.';
    if (this.kept === 'finished') {
      this.kept = 'revisited';
      this.debug.revisit();
    }
    if (this.kept === 'revisited' && !this.stop) await this.nextRest(limits);
    if (this.stop) return undefined;
    if (this.kept === 'revisited') return 'The run is still starting again, to answer. Ask once more.';
    if (this.config?.command)
      return 'The build has ended. Launch it with a breakpoint or "stopOnEntry", and ask there.';
    return this.config?.debug === false
      ? 'A launch with "debug": false takes no questions.'
      : 'There is no run to ask about. Call launch.';
  }

  private async frameId(index: number): Promise<number> {
    const { frames, total } = await this.debug.stack({ start: index, count: 1 });
    if (!frames[0]) throw new Problem(`"frame" counts from 0 at the top of the stack, which has ${total} frames.`);
    return frames[0].id;
  }

  private async rest(limits: CallLimits): Promise<void> {
    if (this.state === 'running') await this.nextRest(limits);
  }

  private async nextRest({ signal, timeoutMs }: CallLimits): Promise<void> {
    const timer = setTimeout(() => this.rests.emit('rest'), timeoutMs);
    await once(this.rests, 'rest', { signal }).finally(() => clearTimeout(timer));
  }

  private moved(): void {
    this.state = 'running';
    this.stop = this.kept = this.status = undefined;
  }

  private ended(status: number | undefined, kept: 'finished' | undefined): void {
    this.state = 'ended';
    this.stop = undefined;
    this.status = status;
    this.kept = kept;
    this.rests.emit('rest');
  }

  /** A build or a recording may have files that are not here, or outside the roots. */
  private resolved(breakpoints: BreakRequest[], { cwd, replay, command, ditaOt }: LaunchConfig): BreakRequest[] {
    const type = replay || command || ditaOt ? outputFile : inputFile;
    return breakpoints.map(({ file, ...rest }) => ({
      ...rest,
      file: generatedId(file) ? file : type.read(file, { name: 'breakpoints', cwd, warn: () => undefined }),
    }));
  }

  private setBreakpoints(requests: BreakRequest[]): void {
    this.breakpoints.clear();
    for (const request of requests) this.breakpoints.add(request);
  }

  private warnOfBreakpoints(): void {
    for (const warning of this.breakpoints.warnings().filter((each) => !this.warned.has(each))) {
      this.warned.add(warning);
      this.transcript.warn(warning);
    }
  }
}
