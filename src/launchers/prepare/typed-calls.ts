import type { Programs } from '../../program/programs';
import { walk } from '../../xpath/ast';
import { expandName, FN } from '../../xpath/names';
import { parseXPath } from '../../xpath/parser';

/**
 * Whether any of the user's expressions calls the function with this `Q{uri}name`. A prefix counts as any module of
 * the programs binds it.
 */
export function isTypedCall(name: string, expressions: string[], { all }: Programs): boolean {
  const scopes = new Set(all.flatMap(({ table }) => table.contexts.map(({ namespaces }) => namespaces)));
  const called: string[] = [];
  for (const tree of expressions.flatMap((text) => parseXPath(text) ?? [])) {
    walk(tree, (node) => void ((node.kind === 'call' || node.kind === 'functionRef') && called.push(node.name)));
  }
  return called.some((written) => [...scopes].some((namespaces) => expandName(written, namespaces, FN) === name));
}
