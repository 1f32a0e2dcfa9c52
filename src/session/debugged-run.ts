import type { Effect, Ending } from '../engine/engine';
import type { Execution, ExecutionSink } from '../engine/execution';
import type { LaunchConfig } from '../launch/config';
import type { Problem } from '../problem';
import type { Log } from '../program/log';
import type { Places } from '../program/places';
import type { Rows } from '../questions/question';
import type { Check } from '../transformation/check';
import { Debuggees } from '../transformation/inspection/debuggee';
import type { Pause } from '../transformation/inspection/pause';
import { StopView } from '../transformation/inspection/stop-view';
import { Driver } from '../transformation/stepping/driver';
import type { Goal, Stop, StopSettings } from '../transformation/stepping/stop';
import type { Transformation } from '../transformation/transformation';
import { Outputs } from './outputs';
import type { Recorder } from './recorder';
import { Reports } from './reports';

/** What a launch lends to each of its runs. */
export interface RunSurroundings {
  config: LaunchConfig;
  log: Log;
  signal: AbortSignal;
  settings: StopSettings;
  places: Places;
  nextId(): number;
  wrote(file: string, principal: boolean): void;
  report(problem: Problem): void;
}

/** The run of a transformation that the user steps through, with the tools for it. */
export class DebuggedRun {
  readonly outputs: Outputs;
  readonly reports: Reports;
  readonly execution: Execution;
  readonly driver: Driver;
  /** The numbered rows of the latest answer. */
  rows?: Rows;
  hasStopped: boolean;
  private readonly debuggees: Debuggees;
  private hasOutcome = false;
  private heldEffects?: Effect[];

  /** With `replaced`, it takes the place of that run at a stop, and goes on with its outputs. */
  constructor(
    readonly transformation: Transformation,
    private readonly around: RunSurroundings,
    replaced?: DebuggedRun,
  ) {
    const { config, log, signal } = around;
    this.hasStopped = replaced !== undefined;
    this.outputs = new Outputs(transformation, config, log, around.wrote, around.report, replaced?.outputs);
    this.reports = new Reports(transformation, config, log);
    const sink: ExecutionSink = {
      ...this.reports.sink,
      effect: (effect) => (this.heldEffects ? this.heldEffects.push(effect) : this.outputs.effect(effect)),
    };
    this.execution = transformation.run({ sink, signal });
    this.debuggees = new Debuggees(transformation, this.execution);
    this.driver = new Driver(this.debuggees, around.settings, log, (pause) => this.viewOf(pause));
  }

  /** Runs to a goal. If the run misses that, as `isMissed` tells, the user has seen nothing of it, and it is closed. */
  async seek(
    goal: Goal,
    isMissed: (arrival: Stop | Ending | Problem) => boolean,
  ): Promise<Stop | Ending | Problem | undefined> {
    const effects: Effect[] = [];
    this.heldEffects = effects;
    const arrival = await this.driver.seek(goal);
    if (isMissed(arrival)) return void this.execution.close();
    this.heldEffects = undefined;
    for (const effect of effects) this.outputs.effect(effect);
    return arrival;
  }

  viewOf(pause: Pause): StopView {
    return new StopView(pause, this.debuggees, this.transformation.nodePlaces, this.around.nextId);
  }

  /** For a schema or a test suite, prints what has failed, and gives all checks. */
  async reportChecks({ result = '' }: Ending): Promise<Check[] | undefined> {
    const { transformation } = this;
    const { log, places, config, signal } = this.around;
    const checks = await transformation.checksIn?.(result, transformation, signal);
    if (!checks) return undefined;
    const { wordCheck, wordTally } = await import('../wording/index.js');
    for (const check of checks.filter(({ status }) => status === 'failed'))
      log.at('none', wordCheck(places.outwardIn(check), config.cwd).join('\n'), check.node?.place ?? check.place);
    log.at('log', wordTally(checks));
    return checks;
  }

  /** Hands on what the run has given, when it has first ended or failed. */
  async noteOutcome(ending: Ending | Problem, recorder: Recorder | undefined, hasBreakpoints: boolean): Promise<void> {
    const { transformation } = this;
    const outcome = this.outputs.outcome(ending);
    if (!outcome || this.hasOutcome || transformation.altered) return;
    this.hasOutcome = true;
    transformation.onOutcome?.(outcome);
    await recorder?.add(outcome, transformation, this.hasStopped || hasBreakpoints);
  }
}
