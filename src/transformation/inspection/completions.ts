import { type Namespaces, shortName } from '../../xpath/names';
import { STANDARD_FUNCTIONS } from '../../xpath/standard-functions';
import type { StackFrame } from './frame';
import { STANDARD_NAMESPACES } from './runtime-client';
import type { Completion } from './views';

/** The variables, functions or console commands that continue the name before the cursor. */
export function completionsAt(textBeforeCursor: string, frame: StackFrame, commands: string[]): Completion[] {
  const typed = /\$?[\p{L}\p{N}_.:-]*$/u.exec(textBeforeCursor)?.[0] ?? '';
  const offer = (kind: Completion['kind'], labels: string[]): Completion[] =>
    [...new Set(labels)]
      .filter((label) => label.startsWith(typed))
      .map((label) => ({ label, kind, replaces: typed.length }));
  if (typed.startsWith(':') && typed === textBeforeCursor.trimStart()) return offer('keyword', commands);

  const namespaces: Namespaces = { ...STANDARD_NAMESPACES, ...frame.context.namespaces };
  const declared = (...kinds: string[]): string[] =>
    frame.pause.table.declarations.flatMap(({ kind, name, place }) =>
      name && kinds.includes(kind) && !frame.authorship.isMachinery(place) ? name : [],
    );
  const locals = [...frame.shownLocals()].flatMap(([name, { binding }]) =>
    frame.authorship.variableName(binding) ? name : [],
  );
  const variables = [...locals, ...declared('variable', 'param')];
  const functions = declared('function').map((name) => shortName(name, namespaces));
  return [
    ...offer(
      'variable',
      variables.map((name) => `$${shortName(name, namespaces)}`),
    ),
    ...offer('function', [...functions, ...STANDARD_FUNCTIONS]),
  ];
}
