import type { Home, ValueReference } from '../../engine/runtime/requests';
import type { ProbeTable } from '../../instrument/probe-table';
import type { StaticContext } from '../../xpath/static-context';
import type { StackFrame } from './frame';

/** The globals that code in a static context can name, as indexes into `ProbeTable.globals`, by their names. */
export function globalsAt(
  { globals, declarations, packages }: ProbeTable,
  context: StaticContext,
): Map<string, number> {
  const visible = packages[context.package ?? 0]?.globals ?? [];
  return new Map(visible.map((index) => [declarations[globals[index] as number]?.name ?? '', index]));
}

export function globalReference(index: number, frame: StackFrame): ValueReference {
  const { globals, declarations } = frame.pause.table;
  return { kind: 'global', index, home: homeIn(declarations[globals[index] as number]?.package ?? 0, frame) };
}

export function homeIn(packageNumber: number, { pause, index }: StackFrame): Home | undefined {
  return pause.table.packages.length > 1 ? { package: packageNumber, frame: index } : undefined;
}
