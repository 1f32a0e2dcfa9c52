import type { GuardedProbe } from '../../engine/engine';
import type { Code, ValueReference } from '../../engine/runtime/requests';
import { HOST } from '../../engine/runtime/vocabulary';
import type { Pause } from '../inspection/pause';
import type { Bindings } from './bindings';

let guardCount = 0;

export const newGuardNumber = (): number => guardCount++;

/**
 * Leaves breakpoints' conditions with the run as guards, which it tests at each hit without a round trip to the debugger.
 * Unless the test gives false, the run pauses, and the condition is decided as if there were no guard.
 */
export class Guards {
  /** For each guarded probe, its guard and the `Execution.generation` of the run that holds that. */
  private runs = new Map<number, GuardedProbe & { generation: number }>();
  private revision = -1;

  constructor(private readonly breakpoints: Bindings) {}

  get probes(): GuardedProbe[] {
    return this.revision === this.breakpoints.revision ? [...this.runs.values()] : [];
  }

  /**
   * Leaves `condition` with the run as a guard, where that is possible. The condition must have just been false, and
   * its value reference must be the same at every hit of this probe.
   */
  async install(condition: ValueReference, pause: Pause, revision: number): Promise<void> {
    const { probe } = pause.moment;
    const { program, execution } = pause.debuggee;
    if (this.revision !== revision) this.runs = new Map();
    this.revision = revision;
    // A condition that holds is evaluated a second time, at the pause, which an extension function might notice.
    if (program.compiler.engine.callsExtensions) return;
    // A guard holds values of one invocation, and only the main program is sure to have just one.
    if (pause.invocation.number !== 0 || this.runs.get(probe)?.generation === execution.generation) return;
    if (condition.kind !== 'computed' || !condition.arguments.every((each) => isOwnSlot(each) || isConstant(each)))
      return;

    const constants = condition.arguments.filter(isConstant);
    const values = condition.arguments.map((each) =>
      each.kind === 'slot'
        ? `$layer${'(2)'.repeat(each.up)}(${each.slot})`
        : `$arguments(${constants.indexOf(each) + 1})`,
    );
    const number = newGuardNumber();
    const guard = `function($layer) { $test($stylesheet, [${values}]) }`;
    const code: Code = {
      key: `installer${number}`,
      xpath: `function($stylesheet, $arguments) {
        let $test := $stylesheet?compiled(map { 'key': '${condition.code.key}' })
        return Q{${HOST}}xsltDapKeep('guard${number}', map { 0: ${guard} })
      }`,
      namespaces: [],
      default: '',
      base: 'file:///',
    };
    await pause.ask('json', { valueRef: { kind: 'computed', code, arguments: constants } });
    this.runs.set(probe, { probe, guard: number, generation: execution.generation });
  }
}

function isOwnSlot(valueRef: ValueReference): boolean {
  return valueRef.kind === 'slot' && valueRef.frame === 0 && valueRef.up >= 0;
}

function isConstant(valueRef: ValueReference): boolean {
  if (valueRef.kind === 'computed') return valueRef.arguments.every(isConstant);
  return valueRef.kind === 'global' || valueRef.kind === 'integer';
}
