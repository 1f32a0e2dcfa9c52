import type { Moment } from '../../engine/engine';
import type { Execution } from '../../engine/execution';
import { momentBeforePass } from '../../engine/passes';
import type { Invocation } from '../../engine/runtime/requests';
import type { LoadedProgram } from '../../program/programs';
import type { Transformation } from '../transformation';
import { Expressions } from './expressions';
import { OnDemand } from './on-demand';
import { Pause } from './pause';
import { RuntimeClient } from './runtime-client';

/** One program of a running transformation, with the tools that all its pauses share. */
export interface Debuggee {
  transformation: Transformation;
  program: LoadedProgram;
  execution: Execution;
  client: RuntimeClient;
  expressions: Expressions;
  onDemand: OnDemand;
}

/** The debuggees of one execution, one for each program. It also makes the `Pause` for a moment. */
export class Debuggees {
  private readonly client: RuntimeClient;
  private readonly byProgram = new Map<LoadedProgram, Debuggee>();
  /** The further runs that answer for the callers of a pass, by level; see `Standing.replica`. */
  private readonly replicas = new Map<number, RuntimeClient>();
  private follower?: Debuggees;

  constructor(
    readonly transformation: Transformation,
    readonly execution: Execution,
  ) {
    this.client = new RuntimeClient(execution, transformation.sourceMap.stampAttributes);
  }

  of(program: LoadedProgram): Debuggee {
    const { transformation, execution, client } = this;
    const debuggee = this.byProgram.get(program) ?? {
      ...{ transformation, program, execution, client },
      expressions: new Expressions(program, transformation.callsExtensions),
      onDemand: new OnDemand(program.table),
    };
    this.byProgram.set(program, debuggee);
    return debuggee;
  }

  /** The pause of an execution that stands at this moment. In a pass, it leads on to the pauses of its callers. */
  async pauseAt(moment: Moment): Promise<Pause> {
    const { programs } = this.transformation;
    const isInPass = programs.programOf(moment.probe) !== programs.main;
    const invocations = isInPass ? await this.client.ask('invocations', {}, { level: 0, number: 0 }) : [];
    const pauseOf = (level: number, { probe, depth }: Pick<Moment, 'probe' | 'depth'>): Pause => {
      const program = programs.programOf(probe);
      const invocation = program === programs.main ? this.mainInvocation() : (invocations[level] as Invocation);
      const outer =
        invocation.probe === undefined ? undefined : pauseOf(level + 1, { ...invocation, probe: invocation.probe });
      const inner = invocations[level - 1];
      const replica =
        inner && !program.compiler.engine.callsAcrossPasses ? this.replica(level, inner.number) : undefined;
      const standing = { level, invocation, outer, replica, probe: probe - program.firstProbe, depth };
      return new Pause(this.of(program), moment, standing);
    };
    return pauseOf(0, moment);
  }

  /** The pause at a moment that has passed, from a further run that follows this one from call to call. */
  async earlierPause(moment: Moment): Promise<Pause> {
    this.follower ??= new Debuggees(this.transformation, this.execution.sibling());
    await this.follower.execution.goTo(moment);
    return this.follower.pauseAt(moment);
  }

  private replica(level: number, pass: number): RuntimeClient {
    const { stampAttributes } = this.transformation.sourceMap;
    const client = this.replicas.get(level) ?? new RuntimeClient(this.execution.sibling(), stampAttributes);
    this.replicas.set(level, client);
    client.execution.rewindLazily(momentBeforePass(pass));
    return client;
  }

  private mainInvocation(): Invocation {
    const { sourceUri, initialMode, params } = this.transformation.setup;
    const start = { hasContextItem: sourceUri !== undefined, initialMode, params: Object.keys(params) };
    return { number: 0, firstProbe: 0, depth: 0, strandShift: 0, ...start };
  }
}
