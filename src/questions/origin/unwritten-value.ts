import type { Binding, Probe, ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { LoadedProgram } from '../../program/programs';
import { freeVariables } from '../../xpath/ast';
import { expandName } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';
import { expressionsAsWritten } from '../explain/supply';
import type { Passings } from '../whole-run/passings';
import type { Trace } from './trace';
import type { Write } from './write-log';
import { valueNameOf } from './write-log';

const USES_SHOWN = 4;

/** A value that the run has built, and whose content has gone no further. */
export interface UnwrittenValue {
  /** Such as `the variable $notes`. */
  name: string;
  place: Place;
  /** For a local variable, the instructions that name it. One that does not run has the instruction that `skips` it. */
  uses: { instruction: string; place: Place; skips?: { instruction: string; place: Place; test?: string } }[];
}

/** Tells what the run has done with the value of a holder. */
export function unwrittenValue(holder: Write, trace: Trace): UnwrittenValue {
  const { tap, start = holder } = holder;
  const { table, probe = -1, place } = tap;
  const value = { name: valueNameOf(holder), place, uses: [] };
  const binding = table.scopes.flatMap(({ bindings }) => bindings).find((each) => each.place === place);
  if (!binding || table.probes[probe]?.place !== place) return value;

  const passed = passedAfter(probe, trace.eventPassings[start.event] as number, table, trace.passed);
  const uses = [...table.probes.entries()]
    .filter(([, each]) => each.kind !== 'site' && namesVariable(each, binding, table))
    .map(([id, { element, place: at }]) => ({ instruction: element, place: at, skips: skipperOf(id, passed, table) }));
  return { ...value, uses: uses.sort((a, b) => Number(!a.skips) - Number(!b.skips)).slice(0, USES_SHOWN) };
}

/** The probes of its own frame that follow the latest passing of a probe up to `now`, until that comes again or the frame ends. */
export function passedAfter(probe: number, now: number, table: ProbeTable, passings: Passings): Set<number> {
  const { firstProbe } = passings.programs.all.find((program) => program.table === table) as LoadedProgram;
  const first = passings.probes.lastIndexOf(firstProbe + probe, now);
  const depth = passings.depths[first] as number;
  const passed = new Set([probe]);
  for (let at = first + 1; at < passings.probes.length; at++) {
    const own = passings.depths[at] as number;
    if (own !== depth) continue;
    const { id, kind, declaration } = passings.probeAt(at);
    if (id === probe || kind === 'entry' || declaration !== table.probes[probe]?.declaration) break;
    passed.add(id);
  }
  return passed;
}

/** For an instruction that is not among the `passed`, the nearest one around it that is. */
export function skipperOf(
  id: number,
  passed: Set<number>,
  { probes }: ProbeTable,
): UnwrittenValue['uses'][number]['skips'] {
  // The test of a branch runs with its xsl:choose.
  let inner = probes[id]?.kind === 'branch' ? (probes[id]?.parent as number) : id;
  if (passed.has(inner)) return undefined;
  for (let at = probes[inner]?.parent; at !== undefined; inner = at, at = probes[at]?.parent) {
    if (!passed.has(at)) continue;
    const probe = probes[at] as Probe;
    return { instruction: probe.element, place: probe.place, test: expressionsAsWritten(probe)[0] };
  }
  return undefined;
}

function namesVariable(probe: Probe, binding: Binding, { scopes, contexts }: ProbeTable): boolean {
  let visible: Binding | undefined;
  for (let id: number | undefined = probe.scope; id !== undefined && !visible; id = scopes[id]?.parent)
    visible = scopes[id]?.bindings.findLast(({ name }) => name === binding.name);
  if (visible !== binding) return false;
  const { namespaces = {} } = contexts[probe.context] ?? {};
  return probe.expressions.some((text) => {
    const tree = parseXPath(text);
    return tree && freeVariables(tree, (name) => expandName(name, namespaces)).has(binding.name);
  });
}
