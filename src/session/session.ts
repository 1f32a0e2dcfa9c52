import { EventEmitter } from 'node:events';
import type { ExceptionFilter, LaunchConfig } from '../launch/config';
import { Engines } from '../launchers/engines';
import { messageOf, type Place, Problem, unlessProblem } from '../problem';
import type { EmptyStep } from '../questions/explain/explain';
import type { Origin } from '../questions/origin/trace';
import type { OutputSoFar } from '../questions/output/output';
import type { QuestionContext } from '../questions/question';
import type {
  Breakpoint,
  FunctionBreakpointRequest,
  LineBreakpointRequest,
} from '../transformation/breakpoints/breakpoint';
import { completionsAt } from '../transformation/inspection/completions';
import type { StopView } from '../transformation/inspection/stop-view';
import type { Completion, Frame, Page, Scope, Variable } from '../transformation/inspection/views';
import type { ExceptionDetails, Motion } from '../transformation/stepping/stop';
import { parseXPath } from '../xpath/parser';
import type { BreakpointStatus, Evaluated, EvaluateOptions, SessionApi, SessionEvents } from './api';
import { Breakpoints } from './breakpoints';
import { COMMAND_NAMES, isCommand, runCommand } from './commands';
import { KeptRuns } from './kept-runs';
import { Launch } from './launch';
import type { SessionState } from './session-state';
import { NOT_LOADED } from './targets';

/** A hint evaluates an expression several times more, which the user should not have to wait for unasked. */
const SLOWEST_WITH_HINT_MS = 3000;

/** One user's debugging, from launch to launch. It owns the breakpoints, and knows which launch is the current one. */
export class Session extends EventEmitter<SessionEvents> implements SessionApi {
  private readonly host: SessionState;
  private current?: Launch;
  private config?: LaunchConfig;
  /** The filters that the front end has set. */
  private filters: ExceptionFilter[] = ['uncaught'];
  /** With `reload`, it spans the launches that follow each other by saves. */
  private editLoop?: AbortController;
  private configured = (): void => undefined;

  /** The session does not dispose of `sharedEngines`: that is up to the caller that passes them in. `input` is the standard input of a build. */
  constructor(
    private readonly sharedEngines?: Engines,
    { input = 'ignore', staysAfterEnd = false }: Partial<Pick<SessionState, 'input' | 'staysAfterEnd'>> = {},
  ) {
    super();
    let lastId = 0;
    this.host = {
      events: this,
      input,
      staysAfterEnd,
      engines: sharedEngines ?? new Engines(),
      breakpoints: new Breakpoints((breakpoint) => this.current?.targets.of(breakpoint) ?? NOT_LOADED),
      kept: new KeptRuns(),
      filters: new Set(this.filters),
      configured: new Promise((resolve) => {
        this.configured = resolve;
      }),
      nextId: () => ++lastId,
    };
    this.on('exited', () => this.editLoop?.abort());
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
    this.editLoop?.abort();
    this.editLoop = config.reload && config.debug && !config.command ? new AbortController() : undefined;
    this.config = config;
    this.applyFilters();
    const loop = this.editLoop?.signal;
    const launch = this.replaceLaunch(() => new Launch(config, this.host, loop));
    if (!loop) return;
    const { Reloads } = require('./reloads') as typeof import('./reloads');
    new Reloads(launch, this.host, this, loop, (next) => {
      this.replaceLaunch(() => next);
      this.emit('reloaded');
    });
  }

  revisit(): void {
    if (!this.current) throw new Problem('Nothing has been launched');
    this.current.revisit();
  }

  async terminate(): Promise<void> {
    await this.current?.end(this.current.stop?.fatal ? 1 : 0);
  }

  async dispose(): Promise<void> {
    this.editLoop?.abort();
    this.removeAllListeners();
    const ending = this.current?.end();
    this.host.kept.dispose();
    await ending;
    if (!this.sharedEngines) await this.host.engines.dispose();
  }

  setBreakpoints(file: string, requests: LineBreakpointRequest[]): BreakpointStatus[] {
    return this.replaceBreakpoints(file, requests);
  }

  setFunctionBreakpoints(requests: FunctionBreakpointRequest[]): BreakpointStatus[] {
    return this.replaceBreakpoints(undefined, requests);
  }

  setExceptionFilters(filters: ExceptionFilter[]): void {
    this.filters = filters;
    this.applyFilters();
    this.current?.refresh();
  }

  breakpointLocations(file: string, line: number, endLine: number): Place[] {
    return this.current?.targets.locations(file, line, endLine) ?? [];
  }

  edited(file: string, text: string | undefined): void {
    this.current?.edits.setUnsaved(file, text);
  }

  loadedSources(): string[] {
    return this.current?.targets.shownFiles ?? [];
  }

  generatedSource(file: string): string {
    const text = this.current?.targets.generated.get(file) ?? this.current?.places.textOf(file);
    if (text === undefined) throw new Problem(`This run has not generated ${file}`);
    return text;
  }

  resume(motion: Motion): void {
    this.stopped().move((driver, from) => driver.move(from, motion));
  }

  restartFrame(frameId: number): void {
    const frame = this.view().frame(frameId);
    if (frame.isBuiltInRule) throw new Problem('A built-in rule has no start to go back to. Restart its caller');
    this.stopped().move((driver) => driver.restartFrame(frame));
  }

  pause(): void {
    if (!this.current || this.current.isOver) throw new Problem('No transformation is running');
    if (!this.config?.debug) throw new Problem('A launch without debugging cannot pause');
    this.current.pause();
  }

  async stack(page?: Page): Promise<{ frames: Frame[]; total: number }> {
    const { edits, places } = this.stopped();
    edits.check();
    const { frames, total } = places.outwardIn(await this.view().stack(page));
    // Of an instruction whose first or last line was removed, only the start is shown.
    return {
      frames: frames.map((frame) => (frame.end?.file === frame.place.file ? frame : { ...frame, end: undefined })),
      total,
    };
  }

  async scopes(frameId: number): Promise<Scope[]> {
    return this.view().scopes(frameId);
  }

  async variables(reference: number, page?: Page & { filter?: 'indexed' | 'named' }): Promise<Variable[]> {
    if (!this.view().isOutput(reference)) return this.view().variables(reference, page);
    if (page?.filter === 'indexed') return [];
    const { outputRows } = await import('../wording/index.js');
    const refusal = (error: unknown): ReturnType<typeof outputRows> =>
      unlessProblem(error) ?? [{ name: 'result', text: messageOf(error) }];
    const rows = await this.outputSoFar().then(outputRows, refusal);
    const start = page?.start ?? 0;
    return rows.slice(start, page?.count ? start + page.count : undefined).map((row) => ({ ...row, reference: 0 }));
  }

  async locate(locationReference: number): Promise<Place> {
    return this.stopped().places.outward(await this.view().locate(locationReference));
  }

  async evaluate(expression: string, { frameId, signal, purpose }: EvaluateOptions = {}): Promise<Evaluated> {
    const current = this.stopped();
    const { log } = current;
    const view = this.view();
    const frame = view.frame(frameId);
    if (isCommand(expression)) return runCommand(expression, current, frame, signal);
    if (purpose === 'clipboard') return runCommand(`:show ${expression}`, current, frame, signal);
    const [, assignment] = (!parseXPath(expression) && /^\s*(?:let\s+)?(\$[^\s=]+?\s*:=.*)$/s.exec(expression)) || [];
    if (assignment && !/\breturn\b/.test(assignment))
      throw new Problem(`XPath cannot assign. To try another value, type :set ${assignment.trim()}`, {
        code: 'XPST0003',
      });
    log.at('trace', `Evaluating ${expression}`);
    const started = performance.now();
    const value = await current.typed.during(expression, () => view.evaluate(expression, frame, signal));
    log.at('traceall', `Result of ${expression}: ${value.text} (${value.type})`);
    if (purpose !== 'console' || value.type !== 'empty-sequence()') return value;
    if (performance.now() - started > SLOWEST_WITH_HINT_MS) return { ...value, hint: 'Ask :explain why it is empty.' };
    const { hintFor } = await import('../questions/explain/explain.js');
    return { ...value, hint: await current.inquire((context) => hintFor(expression, context), frame, signal) };
  }

  async setVariable(reference: number, name: string, xpath: string, signal?: AbortSignal): Promise<Evaluated> {
    const { frame, evaluateName } = await this.view().variableIn(reference, name);
    return runCommand(`:set ${evaluateName} := ${xpath}`, this.stopped(), frame, signal);
  }

  completions(textBeforeCursor: string, frameId?: number): Completion[] {
    return completionsAt(textBeforeCursor, this.view().frame(frameId), COMMAND_NAMES);
  }

  async exceptionInfo(signal?: AbortSignal): Promise<ExceptionDetails & { failing: string[] }> {
    const current = this.stopped();
    const details = current.stop?.exception;
    if (!details) throw new Problem('This stop is not at an error');
    if (['message', 'unmatched'].includes(details.filter) || details.code === 'error')
      return { ...details, failing: [] };
    const frame = this.view().frame(undefined);
    if (details.filter === 'assertion') {
      const { text } = (await runCommand(':explain', current, frame, signal).catch(unlessProblem)) ?? {};
      return { ...details, failing: text?.split('\n') ?? [] };
    }
    const { failingPart } = await import('../questions/explain/explain.js');
    const { wordFailingPart } = await import('../wording/index.js');
    const part = await current.inquire((context) => failingPart(details.code, context), frame, signal);
    return {
      ...details,
      failing: part ? wordFailingPart(part, (name) => `In ${name}:`, (this.config as LaunchConfig).cwd) : [],
    };
  }

  async originAt(offset: number): Promise<Origin | undefined> {
    const { originAt } = await import('../questions/origin/answers.js');
    return this.askAtTop((context) => originAt(offset, context));
  }

  async outputSoFar(): Promise<OutputSoFar> {
    return this.askAtTop((await import('../questions/output/output.js')).outputSoFar);
  }

  async finalResult(): Promise<string | undefined> {
    const { WholeRun } = await import('../questions/whole-run/whole-run.js');
    return this.askAtTop(
      async ({ frame, signal }) => (await WholeRun.of(frame.pause.debuggee.transformation, signal)).results[0]?.text,
    );
  }

  async emptyStep(frameId?: number, signal?: AbortSignal): Promise<EmptyStep | undefined> {
    const { emptyStep } = await import('../questions/explain/explain.js');
    const step = await this.stopped().inquire(emptyStep, this.view().frame(frameId), signal);
    return step?.start.file === step?.end.file ? step : undefined;
  }

  private applyFilters(): void {
    this.host.filters.clear();
    for (const filter of [...this.filters, ...(this.config?.catch ?? [])]) this.host.filters.add(filter);
  }

  private replaceLaunch(next: () => Launch): Launch {
    void this.current?.end();
    this.host.kept.turnOver();
    this.current = next();
    return this.current;
  }

  private askAtTop<Answer>(question: (context: QuestionContext) => Promise<Answer>): Promise<Answer> {
    return this.stopped().inquire(question, this.view().frame(undefined));
  }

  private replaceBreakpoints(file: string | undefined, requests: Breakpoint['request'][]): BreakpointStatus[] {
    const breakpoints = this.host.breakpoints.replace(file, requests);
    this.current?.refresh();
    return breakpoints.map((breakpoint) => this.host.breakpoints.tell(breakpoint));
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
