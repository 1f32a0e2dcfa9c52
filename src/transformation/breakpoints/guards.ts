import type { Code, ValueReference } from '../../engine/runtime/requests';
import { HOST } from '../../engine/runtime/vocabulary';
import type { Pause } from '../inspection/pause';
import type { Bindings } from './bindings';

/**
 * Leaves a breakpoint's condition with the run, which then tests it at each hit without a word to us. Unless the test
 * gives false, the run pauses, and the condition is decided as if there were no guard.
 */
export class Guards {
  /** By probe, the run that has its guard. */
  private runs = new Map<number, number>();
  private revision = -1;
  private count = 0;

  constructor(private readonly breakpoints: Bindings) {}

  get probes(): number[] {
    return this.revision === this.breakpoints.revision ? [...this.runs.keys()] : [];
  }

  /** `condition` has just been false, and is made in the same way at every hit of this probe. */
  async install(condition: ValueReference, pause: Pause, revision: number): Promise<void> {
    const { probe } = pause.moment;
    const { program, execution } = pause.debuggee;
    if (this.revision !== revision) this.runs = new Map();
    this.revision = revision;
    // A guard holds values of one run of a program, and only the main one runs once.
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
