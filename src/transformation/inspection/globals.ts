import type { ValueReference } from '../../engine/runtime/requests';
import type { ProbeTable } from '../../instrument/probe-table';
import type { StaticContext } from '../../xpath/static-context';

/** The globals that code in a static context can name, as indexes into `ProbeTable.globals`, by their names. */
export function globalsAt(
  { globals, declarations, packages }: ProbeTable,
  context: StaticContext,
): Map<string, number> {
  const visible = packages[context.package ?? 0]?.globals ?? [];
  return new Map(visible.map((index) => [declarations[globals[index] as number]?.name ?? '', index]));
}

export function globalReference({ globals, declarations, packages }: ProbeTable, index: number): ValueReference {
  const home = declarations[globals[index] as number]?.package;
  return { kind: 'global', index, package: packages.length > 1 ? home : undefined };
}
