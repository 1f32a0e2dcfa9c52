import fs from 'node:fs';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { expect } from 'vitest';
import { type AdapterOptions, DapConnection, isEvent } from './dap-connection';
import { engineUnderTest } from './executable';
import { type Files, Project } from './project';
import { isFullRun } from './sample';

export { Project, stylesheet } from './project';

/** A marker, or a marker with a condition, hit count, log message or column. */
export type Mark = string | ({ at: string } & Partial<Dap.SourceBreakpoint>);
export type Motion = 'continue' | 'next' | 'stepIn' | 'stepOut' | 'stepBack' | 'reverseContinue';
/** `at` is the marker of the frame's line, or else `file:line`. */
export type Frame = Dap.StackFrame & { at: string };
export type Stop = Dap.StoppedEvent['body'] & { at: string; frame: Frame };

export interface Outcome {
  exitCode: number;
  result: string;
  console: string;
  stderr: string;
}

export interface Setup extends AdapterOptions {
  /** Launch attributes. `main.xsl` and `in.xml` are the defaults where the project has them. */
  launch?: Record<string, unknown>;
  breakAt?: Mark[];
  functions?: (string | Dap.FunctionBreakpoint)[];
  /** Exception filters; `uncaught` by default, as in an editor. */
  filters?: string[];
  initialize?: Partial<Dap.InitializeRequestArguments>;
}

/** The suites that watch the adapter's process, or what an engine does only once, such as taking a larger stack. */
const NEED_NEW_ADAPTERS = /test.adapter.|recursion|java-host|dotnet-csharp/;

/** A launch that brings its own classes or environment gets a new adapter, as a warm JVM would keep their state. */
export function mayBeWarm({ command, env, launch = {} }: Setup = {}): boolean {
  if (isFullRun || NEED_NEW_ADAPTERS.test(expect.getState().testPath ?? '')) return false;
  const hasOwnClasses = [launch.classpath ?? []].flat().some((entry) => !String(entry).includes('xslt-dap-ci'));
  return !(command || env || launch.command || launch.initializers || hasOwnClasses);
}

/** Starts an adapter on these files, sets the breakpoints and lets the run begin. */
export async function debug(files: Files | Project, setup: Setup = {}): Promise<DapClient> {
  const project = files instanceof Project ? files : Project.create(files);
  const client = new DapClient(project, { isWarm: mayBeWarm(setup), ...setup });
  await client.initialize(setup.initialize);
  await client.launch(setup.launch);
  await client.breakAt(...(setup.breakAt ?? []));
  if (setup.functions) await client.breakOnFunctions(...setup.functions);
  await client.request('setExceptionBreakpoints', { filters: setup.filters ?? ['uncaught'] });
  await client.request('configurationDone');
  return client;
}

/** Runs to the end through the adapter, with no exception filter. */
export async function transform(files: Files | Project, launch: Setup['launch'] = {}): Promise<Outcome> {
  return (await debug(files, { launch, filters: [] })).finish();
}

/** An editor's side of a session. Frames are named by depth: 0 is the innermost. */
export class DapClient extends DapConnection {
  private isStopped = false;

  constructor(
    readonly project: Project = Project.create(),
    options: AdapterOptions = {},
  ) {
    super({ cwd: project.folder, ...options });
  }

  initialize(args: Setup['initialize'] = {}): Promise<Dap.Capabilities> {
    return this.request('initialize', { adapterID: 'xslt', pathFormat: 'path', ...args });
  }

  /** What `launch` sends, also for `restart`. */
  attributes(launch: Setup['launch'] = {}): Record<string, unknown> {
    const present = (name: string) => (fs.existsSync(this.project.path(name)) ? name : undefined);
    return { stylesheet: present('main.xsl'), xml: present('in.xml'), ...engineUnderTest(), ...launch };
  }

  launch(launch: Setup['launch'] = {}): Promise<void> {
    return this.request('launch', this.attributes(launch));
  }

  async setBreakpoints(file: string, lines: (number | Dap.SourceBreakpoint)[]): Promise<Dap.Breakpoint[]> {
    const breakpoints = lines.map((line) => (typeof line === 'number' ? { line } : line));
    const args = { source: { path: this.project.editorPath(file) }, breakpoints };
    return (await this.request<Dap.SetBreakpointsResponse>('setBreakpoints', args)).breakpoints;
  }

  /** Replaces the breakpoints of the files that hold these markers. */
  async breakAt(...marks: Mark[]): Promise<Dap.Breakpoint[]> {
    const byFile = new Map<string, Dap.SourceBreakpoint[]>();
    for (const mark of marks) {
      const { at, ...options } = typeof mark === 'string' ? { at: mark } : mark;
      const { file, line } = this.project.marker(at);
      byFile.set(file, [...(byFile.get(file) ?? []), { line, ...options }]);
    }
    return (await Promise.all([...byFile].map(([file, lines]) => this.setBreakpoints(file, lines)))).flat();
  }

  async breakOnFunctions(...names: (string | Dap.FunctionBreakpoint)[]): Promise<Dap.Breakpoint[]> {
    const breakpoints = names.map((name) => (typeof name === 'string' ? { name } : name));
    const body = await this.request<Dap.SetFunctionBreakpointsResponse>('setFunctionBreakpoints', { breakpoints });
    return body.breakpoints;
  }

  /** A breakpoint as the editor would show it now, after the `breakpoint` events so far. */
  latest(breakpoint: Dap.Breakpoint): Dap.Breakpoint {
    const changes = this.events<Dap.BreakpointEvent>('breakpoint').map((body) => body.breakpoint);
    return changes.findLast((each) => each.id === breakpoint.id) ?? breakpoint;
  }

  /** The next stop, or nothing if the run ends first. */
  async stopOrExit(): Promise<Stop | undefined> {
    const event = await this.take<Dap.Event>('a stop or exit', (each) => isEvent(each, 'stopped', 'terminated'));
    this.isStopped = event.event === 'stopped';
    if (!this.isStopped) return undefined;
    const [frame] = await this.stack({ levels: 1 });
    return { ...event.body, at: frame.at, frame };
  }

  async stopped(): Promise<Stop> {
    const stop = await this.stopOrExit();
    if (!stop) throw new Error(`The run ended without a stop.\n${this.output('console')}${this.output('stderr')}`);
    return stop;
  }

  /** Resumes without waiting for what comes next. */
  async resume(motion: Motion = 'continue'): Promise<void> {
    await this.request(motion, { threadId: 1 });
    this.isStopped = false;
  }

  /** Resumes and waits for the next stop. */
  async step(motion: Motion): Promise<Stop> {
    await this.resume(motion);
    return this.stopped();
  }

  /** Repeats a motion to the end of the run, and lists where it stopped; the current stop is not included. */
  async trail(motion: Motion = 'continue'): Promise<string[]> {
    const places: string[] = [];
    if (this.isStopped) await this.resume(motion);
    for (let stop = await this.stopOrExit(); stop; stop = await this.stopOrExit()) {
      places.push(stop.at);
      await this.resume(motion);
    }
    return places;
  }

  /** Continues through any further stops to the end. */
  async finish(): Promise<Outcome> {
    const last = this.messages.findLast((each) => isEvent(each, 'terminated', 'continued', 'stopped'));
    if (!last || !isEvent(last, 'terminated')) await this.trail();
    return {
      exitCode: this.events<Dap.ExitedEvent>('exited').at(-1)?.exitCode as number,
      result: this.output('stdout'),
      console: this.output('console'),
      stderr: this.output('stderr'),
    };
  }

  output(category: 'stdout' | 'console' | 'stderr'): string {
    const events = this.events<Dap.OutputEvent>('output').filter((body) => body.category === category);
    return events.map((body) => body.output).join('');
  }

  async stack(page: { startFrame?: number; levels?: number } = {}): Promise<Frame[]> {
    const { stackFrames } = await this.request<Dap.StackTraceResponse>('stackTrace', { threadId: 1, ...page });
    return stackFrames.map((frame) => ({ ...frame, at: this.project.nameOf(frame.source?.path ?? '', frame.line) }));
  }

  async frameId(depth = 0): Promise<number> {
    return (await this.stack({ startFrame: depth, levels: 1 }))[0].id;
  }

  async scopes(depth = 0): Promise<Dap.Scope[]> {
    return (await this.request<Dap.ScopesResponse>('scopes', { frameId: await this.frameId(depth) })).scopes;
  }

  /** The members of a scope, a variable or an evaluation. */
  async children(parent: { variablesReference: number }, page: Partial<Dap.VariablesArguments> = {}) {
    const args = { variablesReference: parent.variablesReference, ...page };
    return (await this.request<Dap.VariablesResponse>('variables', args)).variables;
  }

  /** A scope's variables in full, by name. */
  async variables(scopeName: string, depth = 0): Promise<Record<string, Dap.Variable>> {
    const scope = (await this.scopes(depth)).find((each) => each.name === scopeName);
    if (!scope) throw new Error(`There is no scope ${scopeName}`);
    return Object.fromEntries((await this.children(scope)).map((variable) => [variable.name, variable]));
  }

  /** A scope as name → value. */
  async scope(scopeName: string, depth = 0): Promise<Record<string, string>> {
    const variables = Object.values(await this.variables(scopeName, depth));
    return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
  }

  async evaluateFully(expression: string, depth = 0, context = 'repl'): Promise<Dap.EvaluateResponse['body']> {
    return this.request('evaluate', { expression, frameId: await this.frameId(depth), context });
  }

  /** The text of the answer. Rejects with the error's message. */
  async evaluate(expression: string, depth = 0): Promise<string> {
    return (await this.evaluateFully(expression, depth)).result;
  }
}
