import type { GuardedProbe } from '../../engine/engine';
import type { Description, ValueReference } from '../../engine/runtime/requests';
import type { Binding } from '../../instrument/probe-table';
import { newGuardNumber } from '../breakpoints/guards';
import type { Pause } from '../inspection/pause';
import { runtimeCode } from '../inspection/runtime-client';
import { LISTED_LENGTH } from '../inspection/stop-view';

/** A *watch* is a guard that describes the variables which its probe binds, so that the run need not pause for them. */
export class Watches {
  probes: GuardedProbe[] = [];
  private readonly bindings = new Map<number, Binding[]>();
  /** Each guard as watch.xpath takes it. */
  private guards?: string[];
  /** The `Execution.generation` of the run that has been given the guards. */
  private generation = -1;

  /** Leaves the watches with the run, unless it has them. A pass gets none, as its parameters are logged at its first pause. */
  async install(pause: Pause): Promise<void> {
    const { execution, transformation } = pause.debuggee;
    if (pause.invocation.number !== 0 || this.generation === execution.generation) return;
    this.guards ??= this.guardsFor(pause);
    const args: ValueReference[] = [
      { kind: 'strings', values: this.guards },
      { kind: 'integer', value: LISTED_LENGTH },
      { kind: 'strings', values: transformation.sourceMap.stampAttributes },
    ];
    await pause.ask('json', { valueRef: { kind: 'computed', code: runtimeCode('watch'), arguments: args } });
    this.generation = execution.generation;
  }

  /** Pairs what a probe's watch has given with the variables. */
  read(probe: number, replies: string[]): [Binding, Description][] {
    return (this.bindings.get(probe) ?? []).map((binding, index) => [binding, descriptionIn(replies[index] as string)]);
  }

  private guardsFor({ table: { probes, scopes }, topFrame: { authorship } }: Pause): string[] {
    // Probes whose variables lie in the same slots share a guard, so there are only about a dozen.
    const guards = new Map<string, number>();
    this.probes = probes.flatMap(({ binds, scope }, probe): GuardedProbe | [] => {
      const bindings = binds?.map((name) => scopes[scope]?.bindings.findLast((each) => each.name === name));
      if (!bindings?.every(isHeldAsItIs)) return [];
      const shown = bindings.filter((each) => authorship.variableName(each));
      const slots = shown.map(({ value }) => value.slot).join(' ');
      if (!slots) return [];
      if (!guards.has(slots)) guards.set(slots, newGuardNumber());
      this.bindings.set(probe, shown);
      return { probe, guard: guards.get(slots) as number };
    });
    return [...guards].map(([slots, guard]) => `${guard} ${slots}`);
  }
}

/** Whether a slot holds the variable's value, so that nothing has to be computed or converted. */
function isHeldAsItIs(binding: Binding | undefined): binding is Binding & { value: { kind: 'slot' } } {
  return binding?.value.kind === 'slot' && !binding.value.as;
}

function descriptionIn(reply: string): Description {
  if (reply.startsWith('{')) return JSON.parse(reply).value;
  const [, kind = '', name, text] = /^(\S+) (\S*) (.*)$/s.exec(reply) ?? [];
  return { kind, name, text };
}
