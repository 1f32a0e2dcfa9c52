import type { ValueReference } from '../../engine/runtime/requests';
import type { Binding, Declaration, Probe } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import { globalsAt } from '../../transformation/inspection/globals';
import { placeKey } from '../whole-run/passings';

/** What has given a variable or a parameter its value. */
export interface Supply {
  /** The `xsl:variable`, `xsl:with-param` or global declaration. */
  place: Place;
  isPassed: boolean;
  /** Its expression, or for one with content, the probe that has that. */
  select?: string;
  body?: number;
  /** With `focus`, for a global: where to evaluate it. */
  frame: StackFrame;
  focus?: ValueReference;
}

export const expressionsAsWritten = ({ written, expressions }: Probe): string[] => written ?? expressions;

/** Nothing for a parameter that has its default or comes from outside, for that of a function, and for a range variable. */
export async function supplyOf(name: string, frame: StackFrame): Promise<Supply | undefined> {
  const { table, invocation } = frame.pause;
  const declaredAt = (id: number, focus?: ValueReference): Supply => {
    const probe = table.probes[id] as Probe;
    return {
      place: probe.place,
      isPassed: false,
      select: expressionsAsWritten(probe)[0],
      body: id,
      frame: frame.at(id),
      focus,
    };
  };
  const binding = frame.locals().get(name)?.binding;
  if (!binding) {
    const { kind, entry } = globalNamed(name, frame) ?? {};
    if (entry === undefined || (kind === 'param' && invocation.params.includes(name))) return undefined;
    return declaredAt(
      entry,
      invocation.hasContextItem && !table.hasNoGlobalItem ? { kind: 'global', index: -1 } : undefined,
    );
  }
  const id = table.probes.findIndex(
    ({ element, place }) => element === 'xsl:variable' && placeKey(place) === placeKey(binding.place),
  );
  if (id >= 0) return declaredAt(id);
  if (frame.declaration.kind !== 'template' || !isParamOfFrame(binding, frame)) return undefined;

  const caller = binding.isTunnel ? (await frame.tunnelParameters()).get(name)?.frame : await frame.caller();
  if (!caller) return undefined;
  const { passed = [], expressions, call } = caller.probe;
  const isTunnelled = (place: Place): boolean =>
    call?.tunnel.some((each) => placeKey(each.place) === placeKey(place)) === true;
  const own = passed.find((each) => each.name === name && isTunnelled(each.place) === (binding.isTunnel === true));
  const select = own && expressionsAsWritten(caller.probe)[expressions.indexOf(own.expressions[0] as string)];
  return own && { place: own.place, isPassed: true, select, frame: caller };
}

export function globalNamed(name: string, { pause: { table }, context }: StackFrame): Declaration | undefined {
  return table.declarations[table.globals[globalsAt(table, context).get(name) ?? -1] ?? -1];
}

export function isParamOfFrame({ place }: Binding, { pause, declaration }: StackFrame): boolean {
  return pause.table.probes[declaration.entry ?? -1]?.parts.some((part) => placeKey(part) === placeKey(place)) === true;
}
