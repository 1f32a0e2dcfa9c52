import type { Binding, Probe } from '../../instrument/probe-table';
import { expandName, FN } from '../../xpath/names';
import { placeKey } from '../whole-run/passings';
import type { Evaluator } from './evaluator';
import type { Part } from './parts';
import { expressionsAsWritten } from './supply';

/** The first probe and the parameters of the stylesheet's function that this part calls. */
export function functionCalledBy(
  { node, operands }: Part,
  { context: { frame } }: Evaluator,
): { entry: number; params: Binding[] } | undefined {
  if (node.kind !== 'call') return undefined;
  const { declarations, probes, scopes } = frame.pause.table;
  const name = expandName(node.name, frame.context.namespaces, FN);
  const entry = declarations.findLast(
    (each) => each.kind === 'function' && each.name === name && each.arity === operands.length,
  )?.entry;
  const params = scopes[probes[entry ?? -1]?.scope ?? -1]?.bindings ?? [];
  return entry !== undefined && params.length === operands.length ? { entry, params } : undefined;
}

export function probesInside(parent: number, kind: Probe['kind'], { context }: Evaluator): [number, Probe][] {
  return [...context.frame.pause.table.probes.entries()].filter(
    ([, probe]) => probe.parent === parent && probe.kind === kind,
  );
}

/** The branch that an `xsl:choose` would take. */
export async function takenBranch(choice: number, evaluator: Evaluator): Promise<[number, Probe] | undefined> {
  for (const branch of probesInside(choice, 'branch', evaluator)) {
    const [text] = expressionsAsWritten(branch[1]);
    if (text === undefined || (await evaluator.isEverTrue({ text, clauses: [] }))) return branch;
  }
  return undefined;
}

/** The name that the `xsl:variable` of this probe binds. */
export function nameBoundAt({ place }: Probe, { context }: Evaluator): string | undefined {
  return context.frame.pause.table.scopes
    .flatMap(({ bindings }) => bindings)
    .find((each) => placeKey(each.place) === placeKey(place))?.name;
}
