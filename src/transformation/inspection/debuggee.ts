import type { Moment } from '../../engine/engine';
import type { LoadedProgram } from '../../program/programs';
import type { Execution } from '../replay/execution';
import type { Transformation } from '../transformation';
import { Expressions } from './expressions';
import { mainInvocation } from './invocation';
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

/** The debuggees of one execution. */
export class Debuggees {
  private readonly client: RuntimeClient;
  private readonly byProgram = new Map<LoadedProgram, Debuggee>();

  constructor(
    readonly transformation: Transformation,
    readonly execution: Execution,
  ) {
    this.client = new RuntimeClient(execution, transformation.sourceMap.stampAttributes[0]);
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

  /** The pause of an execution that stands at this moment. */
  async pauseAt(moment: Moment): Promise<Pause> {
    const { programs, setup } = this.transformation;
    return new Pause(this.of(programs.main), moment, mainInvocation(setup));
  }
}
