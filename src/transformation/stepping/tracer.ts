import type { Moment } from '../../engine/engine';
import { momentKey } from '../../engine/engine';
import { MAIN_STRAND } from '../../engine/runtime/depth';
import type { Declaration, ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { Log } from '../../program/log';
import type { Programs } from '../../program/programs';
import { listedSummaryOf, typeOf } from '../inspection/format';
import { globalReference } from '../inspection/globals';
import { scopeEntries, variableEntry } from '../inspection/scopes';
import type { StopView } from '../inspection/stop-view';
import { LISTED_LENGTH } from '../inspection/stop-view';
import type { Variable } from '../inspection/views';
import { Watches } from './watches';

/** Logs what the level `traceall` adds: each variable as the run binds it, and the context at stops. */
export class Tracer {
  readonly watches = new Watches();
  private readonly traced = new Set<number | string>();
  /** By the number of a program's invocation, the globals that have been logged. */
  private readonly tracedGlobals = new Map<number, Set<number>>();
  /** The globals that are being computed, with the invocation that each belongs to. */
  private waitingGlobals: { index: number; number: number }[] = [];

  constructor(
    private readonly programs: Programs,
    private readonly log: Log,
  ) {}

  /** The probes at which there is something to log. */
  get probes(): number[] {
    return this.log.shows('traceall') ? this.programs.select(tracedProbes) : [];
  }

  /**
   * Whether the tracer needs a pause in the main strand to log globals. A computed global has its value only once that
   * strand goes on, and parameters from the launch have theirs from the start.
   */
  get wantsMainStrand(): boolean {
    return this.log.shows('traceall') && (this.waitingGlobals.length > 0 || !this.tracedGlobals.has(0));
  }

  get hasWaitingGlobals(): boolean {
    return this.waitingGlobals.some(({ index, number }) => number === 0 && !this.tracedGlobals.get(0)?.has(index));
  }

  async tracePause(view: StopView): Promise<void> {
    const { pause } = view;
    const frame = pause.topFrame;
    await this.watches.install(pause);
    if (this.traced.has(momentKey(pause.moment))) return;
    this.traced.add(momentKey(pause.moment));
    const index = pause.table.globals.indexOf(frame.probe.declaration);
    if (pause.strand === MAIN_STRAND) await this.traceGlobals(view);
    else if (frame.probe.kind === 'entry' && index >= 0)
      this.waitingGlobals.push({ index, number: pause.invocation.number });
    for (const name of frame.probe.binds ?? []) {
      const bound = frame.locals().get(name);
      if (bound && frame.authorship.variableName(bound.binding))
        this.logBinding(await view.show(variableEntry(bound, frame, false), frame), bound.binding.place);
    }
  }

  /** Logs the variables that a watch has described, as the run went by. */
  tracePassing(moment: Moment, replies: string[]): void {
    if (this.traced.has(momentKey(moment))) return;
    this.traced.add(momentKey(moment));
    for (const [binding, value] of this.watches.read(moment.probe, replies)) {
      const name = `$${this.programs.authorship.variableName(binding)}`;
      this.logBinding({ name, text: listedSummaryOf(value, LISTED_LENGTH), type: typeOf(value) }, binding.place);
    }
  }

  async traceStop(view: StopView): Promise<void> {
    const frame = view.pause.topFrame;
    const [item, path] = (await scopeEntries('Context', frame)).filter(
      ({ name }) => name === 'item' || name === 'path',
    );
    if (!item) return;
    const { text, type, reference } = await view.show(item, frame);
    const where = path ? ` ${(await view.show(path, frame)).text}` : '';
    const members = path && reference ? await view.variables(reference, { count: 100 }) : [];
    const attributes = members
      .filter(({ name }) => name.startsWith('@'))
      .map((attribute) => `\n  ${attribute.name} = ${attribute.text}`);
    this.log.at(
      'traceall',
      `Context${where}${type ? ` (${type})` : ''} = ${text}${attributes.join('')}`,
      frame.probe.place,
    );
  }

  async traceGlobals(view: StopView): Promise<void> {
    const { globals, declarations } = view.pause.table;
    const { params, number } = view.pause.invocation;
    const isGiven = ({ name = '', entry }: Declaration): boolean => params.includes(name) || entry === undefined;
    const given = this.tracedGlobals.has(number)
      ? []
      : globals.flatMap((id, index) => (isGiven(declarations[id] as Declaration) ? index : []));
    const traced = this.tracedGlobals.get(number) ?? new Set<number>();
    this.tracedGlobals.set(number, traced);
    const computed = this.waitingGlobals.flatMap((each) => (each.number === number ? each.index : []));
    // A pass that was started later has ended by now, and its globals are gone.
    this.waitingGlobals = this.waitingGlobals.filter((each) => each.number < number);
    for (const index of new Set([...given, ...computed].filter((each) => !traced.has(each)))) {
      traced.add(index);
      const declaration = declarations[globals[index] as number] as Declaration;
      const [label, place] = [this.programs.authorship.variableName(declaration), declaration.place];
      if (!label) continue;
      const entry = { name: `$${label}`, value: async () => globalReference(index, view.pause.topFrame) };
      this.logBinding(await view.show(entry, view.pause.topFrame), place);
    }
  }

  private logBinding({ name, text, type }: Pick<Variable, 'name' | 'text' | 'type'>, place: Place): void {
    this.log.at('traceall', `${name} = ${text}${type ? ` (${type})` : ''} at ${this.log.where(place)}`, place);
  }
}

function tracedProbes({ probes, globals, declarations }: ProbeTable): number[] {
  return [
    ...probes.flatMap(({ binds }, id) => (binds ? id : [])),
    ...globals.flatMap((id) => declarations[id]?.entry ?? []),
  ];
}
