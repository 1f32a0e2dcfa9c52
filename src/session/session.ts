import { EventEmitter } from 'node:events';
import type { LaunchConfig } from '../launch/config';
import { Engines } from '../launchers/file/engines';
import { type Place, Problem } from '../problem';
import { completionsAt } from '../transformation/inspection/completions';
import type { StopView } from '../transformation/inspection/stop-view';
import type * as Api from './api';
import { Breakpoints } from './breakpoints';
import { COMMAND_NAMES, isCommand, runCommand } from './commands';
import { Launch, type LaunchHost } from './launch';

export class Session extends EventEmitter<Api.SessionEvents> implements Api.SessionApi {
  private readonly host: LaunchHost;
  private current?: Launch;
  private config?: LaunchConfig;
  private configured = (): void => undefined;

  /** Whoever shares `sharedEngines` between debuggers disposes of them. */
  constructor(private readonly sharedEngines?: Engines) {
    super();
    let lastId = 0;
    this.host = {
      events: this,
      engines: sharedEngines ?? new Engines(),
      breakpoints: new Breakpoints(),
      filters: new Set(['uncaught']),
      configured: new Promise((resolve) => {
        this.configured = resolve;
      }),
      nextId: () => ++lastId,
    };
  }

  launch(config: LaunchConfig): void {
    if (this.current) throw new Problem('A launch is under way already. Restart it instead.');
    this.restart(config);
  }

  configurationDone(): void {
    this.configured();
  }

  restart(config = this.config): void {
    if (!config) throw new Problem('There is no launch to restart');
    void this.current?.end();
    this.config = config;
    this.current = new Launch(config, this.host);
  }

  async terminate(): Promise<void> {
    await this.current?.end(this.current.stop?.fatal ? 1 : 0);
  }

  async dispose(): Promise<void> {
    this.removeAllListeners();
    await this.current?.end();
    if (!this.sharedEngines) await this.host.engines.dispose();
  }

  setBreakpoints(file: string, requests: Api.LineBreakpointRequest[]): Api.BreakpointStatus[] {
    return this.refreshed(this.host.breakpoints.replace(file, requests));
  }

  setFunctionBreakpoints(requests: Api.FunctionBreakpointRequest[]): Api.BreakpointStatus[] {
    return this.refreshed(this.host.breakpoints.replace(undefined, requests));
  }

  setExceptionFilters(filters: Api.ExceptionFilter[]): void {
    this.host.filters = new Set(filters);
    this.refreshed(undefined);
  }

  breakpointLocations(file: string, line: number, endLine: number): Place[] {
    return this.host.breakpoints.binder?.locations(file, line, endLine) ?? [];
  }

  loadedSources(): string[] {
    return this.current?.files ?? [];
  }

  resume(motion: Api.Motion): void {
    this.stopped().move((driver, from) => driver.move(from, motion));
  }

  restartFrame(frameId: number): void {
    const frame = this.view().frame(frameId);
    this.stopped().move((driver) => driver.restartFrame(frame));
  }

  pause(): void {
    if (!this.current || this.current.isOver) throw new Problem('No transformation is running');
    if (!this.config?.debug) throw new Problem('A launch without debugging cannot pause');
    this.current.pause();
  }

  async stack(page?: Api.Page): Promise<{ frames: Api.Frame[]; total: number }> {
    return this.view().stack(page);
  }

  async scopes(frameId: number): Promise<Api.Scope[]> {
    return this.view().scopes(frameId);
  }

  async variables(reference: number, page?: Api.Page & { filter?: 'indexed' | 'named' }): Promise<Api.Variable[]> {
    return this.view().variables(reference, page);
  }

  async locate(locationReference: number): Promise<Place> {
    return this.view().locate(locationReference);
  }

  async evaluate(
    expression: string,
    { frameId, signal }: { frameId?: number; signal?: AbortSignal } = {},
  ): Promise<Api.Value> {
    const current = this.stopped();
    const { log } = current;
    const view = this.view();
    const frame = view.frame(frameId);
    if (isCommand(expression)) {
      const text = await current.inquire((context) => runCommand(expression, context), frame, signal);
      return { text, reference: 0 };
    }
    log.at('trace', `Evaluating ${expression}`);
    const value = await view.evaluate(expression, frame, signal);
    log.at('traceall', `Result of ${expression}: ${value.text} (${value.type})`);
    return value;
  }

  completions(textBeforeCursor: string, frameId?: number): Api.Completion[] {
    return completionsAt(textBeforeCursor, this.view().frame(frameId), COMMAND_NAMES);
  }

  exceptionInfo(): Api.ExceptionDetails {
    const details = this.stopped().stop?.exception;
    if (!details) throw new Problem('This stop is not at an error');
    return details;
  }

  async originAt(offset: number): Promise<Api.Origin | undefined> {
    const { originAt } = await import('../questions/origin/answers.js');
    return this.stopped().inquire((context) => originAt(offset, context), this.view().frame(undefined));
  }

  private refreshed<Result>(result: Result): Result {
    this.current?.running?.driver.refresh();
    return result;
  }

  private stopped(): Launch {
    if (this.current?.stop) return this.current;
    throw new Problem(
      this.current && !this.current.isOver ? 'The transformation is not stopped' : 'No transformation is running',
    );
  }

  private view(): StopView {
    return this.stopped().stop?.view as StopView;
  }
}
