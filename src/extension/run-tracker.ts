import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type * as vscode from 'vscode';
import {
  checkedEvent,
  reloadedEvent,
  reloadingEvent,
  resultEvent,
  type WroteEvent,
  wroteEvent,
} from '../adapter/custom-messages';
import type { Check } from '../transformation/check';
import { startFolder } from './adapter-process';

/** What one run was given and what it made. */
export interface TrackedRun {
  configuration: vscode.DebugConfiguration;
  startFolder: string | undefined;
  startedAt: number;
  modules: Set<string>;
  /** The principal result, unless it went to `resultFile`. */
  resultText: string;
  resultFile?: string;
  /** Whether `:set` has changed the result. */
  isAltered?: boolean;
  /** What a schema has found, or how each test has come out. */
  checks?: Check[];
  errors: DebugProtocol.OutputEvent['body'][];
  /** Set from a save on, until the new run has taken this one's place. */
  isReloading?: boolean;
  /** Set for a run that a save has started, until its first stop. */
  isReloaded?: boolean;
  /** Its session, while it is stopped. */
  stoppedIn?: vscode.DebugSession;
}

export interface RunObserver {
  started(run: TrackedRun): void;
  failed(run: TrackedRun, error: DebugProtocol.OutputEvent['body']): void;
  checked(run: TrackedRun): void;
  warned(warning: DebugProtocol.OutputEvent['body']): void;
  /** A file has been saved, and is being compiled. */
  reloading(): void;
  ended(run: TrackedRun, exitCode: number): void;
  stopped(run: TrackedRun, session: vscode.DebugSession): void;
  /** The user has typed a command in the console. */
  asked(): void;
  /** The run has gone on from its stop, or is gone. */
  resumed(): void;
}

const MOTIONS = new Set('continue next stepIn stepOut stepBack reverseContinue restartFrame restart'.split(' '));

/** The absolute path in one of a run's launch attributes, resolved as the adapter resolves it. */
export function attributePath({ configuration, startFolder }: TrackedRun, name: string): string | undefined {
  const value: unknown = configuration[name];
  if (!value || typeof value !== 'string') return undefined;
  return path.resolve(startFolder ?? '', configuration.cwd || '', value);
}

/** Follows the protocol between VS Code and the adapter, and tells an observer of each run. */
export class RunTracker implements vscode.DebugAdapterTracker {
  private run: TrackedRun | undefined;

  constructor(
    private readonly session: vscode.DebugSession,
    private readonly observer: RunObserver,
  ) {}

  onWillReceiveMessage({ type, command, arguments: args }: DebugProtocol.Request): void {
    if (type === 'request' && MOTIONS.has(command)) this.resumed();
    if (command === 'evaluate' && args?.context === 'repl' && /^\s*:/.test(args.expression)) this.observer.asked();
    if (type !== 'request' || (command !== 'launch' && command !== 'restart')) return;
    this.start((command === 'launch' ? args : args?.arguments) ?? this.session.configuration);
  }

  onDidSendMessage({ type, event, body }: DebugProtocol.Event): void {
    const { run } = this;
    if (type !== 'event' || !run) return;
    if (event === 'output' && body.category === 'stdout' && !run.configuration.command) run.resultText += body.output;
    if (event === resultEvent)
      Object.assign(run, { resultText: run.resultText + body.text, isAltered: body.isAltered });
    if (event === 'output' && body.category === 'stderr') this.observer.failed(run, body);
    if (event === 'output' && body.category === 'console' && body.output.startsWith('Warning: '))
      this.observer.warned(body);
    if (event === checkedEvent) {
      run.checks = body.checks;
      this.observer.checked(run);
    }
    if (event === reloadingEvent) {
      run.isReloading = true;
      this.observer.reloading();
    }
    if (event === reloadedEvent) {
      this.resumed();
      this.start(run.configuration, true);
    }
    if (event === 'loadedSource' && body.source.path)
      run.modules[body.reason === 'removed' ? 'delete' : 'add'](body.source.path);
    if (event === wroteEvent && body.principal) run.resultFile = (body as WroteEvent['body']).source.path;
    // A jump, as by :goto, has had no request to move.
    if (event === 'stopped' && body.reason === 'goto') this.resumed();
    if (event === 'stopped') {
      run.stoppedIn = this.session;
      this.observer.stopped(run, this.session);
      run.isReloaded = false;
    }
    if (event === 'exited') this.observer.ended(run, body.exitCode);
  }

  onWillStopSession(): void {
    this.resumed();
  }

  private resumed(): void {
    if (this.run) Object.assign(this.run, { stoppedIn: undefined, isReloading: false });
    this.observer.resumed();
  }

  private start(configuration: vscode.DebugConfiguration, isReloaded = false): void {
    this.run = {
      configuration,
      startFolder: startFolder(this.session),
      startedAt: Date.now(),
      // After a restart the adapter announces only the modules that are new.
      modules: new Set(this.run?.modules),
      resultText: '',
      errors: [],
      isReloaded,
    };
    this.observer.started(this.run);
  }
}
