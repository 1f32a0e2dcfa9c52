import type { Code, ValueReference } from '../../engine/runtime/requests';
import { HOST } from '../../engine/runtime/vocabulary';
import type { Pause } from '../inspection/pause';
import type { Bindings } from './bindings';

/**
 * A *guard* is a breakpoint's condition that is left with the run, which tests it at each hit without a round trip to
 * the debugger. Unless the test gives false, the run pauses, and the condition is decided as if there were no guard.
 */
export class Guards {
  /** For each guarded probe, the `Execution.generation` of the run that holds its guard. */
  private runs = new Map<number, number>();
  private revision = -1;
  private count = 0;

  constructor(private readonly breakpoints: Bindings) {}

  get probes(): number[] {
    return this.revision === this.breakpoints.revision ? [...this.runs.keys()] : [];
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
    // A guard holds values of one invocation, and only the main program is sure to have just one.
    if (
      !program.compiler.engine.takesGuards ||
      pause.invocation.number !== 0 ||
      this.runs.get(probe) === execution.generation
    )
      return;
    if (condition.kind !== 'computed' || !condition.arguments.every((each) => isOwnSlot(each) || isConstant(each)))
      return;

    const constants = condition.arguments.filter(isConstant);
    const values = condition.arguments.map((each) =>
      each.kind === 'slot'
        ? `$layer${'(2)'.repeat(each.up)}(${each.slot})`
        : `$arguments(${constants.indexOf(each) + 1})`,
    );
    const guard = `function($layer) { $test($stylesheet, [${values}]) }`;
    const code: Code = {
      key: `installer${this.count++}`,
      xpath: `function($stylesheet, $arguments) {
        let $test := $stylesheet?compiled(map { 'key': '${condition.code.key}' })
        return Q{${HOST}}xsltDapKeep('guard${probe}', map { 0: ${guard} })
      }`,
      namespaces: [],
      default: '',
      base: 'file:///',
    };
    await pause.ask('json', { valueRef: { kind: 'computed', code, arguments: constants } });
    this.runs.set(probe, execution.generation);
  }
}

function isOwnSlot(valueRef: ValueReference): boolean {
  return valueRef.kind === 'slot' && valueRef.frame === 0 && valueRef.up >= 0;
}

function isConstant(valueRef: ValueReference): boolean {
  if (valueRef.kind === 'computed') return valueRef.arguments.every(isConstant);
  return valueRef.kind === 'global' || valueRef.kind === 'integer';
}
