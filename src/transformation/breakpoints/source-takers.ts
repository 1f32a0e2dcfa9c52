import type { ProbeTable } from '../../instrument/probe-table';
import type { Expression } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import { branchesOf, type Link, linksOf } from '../../xpath/pattern';

/**
 * The probes at which a rule or a loop has just taken a new context item, where a breakpoint on a source element can
 * stop. Each costs a pause whenever it is passed, so given the element's local name, those that cannot take such an
 * element are left out.
 */
export function takersOf({ probes, scopes, declarations }: ProbeTable, localName: string | undefined): number[] {
  const mayTake = (selection: string): boolean => {
    const tree = parseXPath(selection);
    return !tree || branchesOf(tree).some((branch) => maySelect(branch, localName));
  };
  const rules = declarations.flatMap(({ rule, entry }) => (rule && mayTake(rule.match) ? (entry ?? []) : []));
  const bodies = new Map<number, number>();
  for (const [id, { parent = -1, scope, kind }] of probes.entries()) {
    const loop = probes[parent];
    const { focus, parent: outer } = scopes[scope] ?? {};
    const startsRound = focus?.kind === 'own' && focus.position !== undefined && outer === loop?.scope;
    if (!loop || kind === 'expression' || !startsRound || bodies.has(parent)) continue;
    if (focus.size.kind !== 'count' || mayTake(focus.size.select)) bodies.set(parent, id);
  }
  return [...rules, ...bodies.values()];
}

function maySelect(path: Expression, localName: string | undefined): boolean {
  const { base } = linksOf(path).at(-1) as Link;
  if (base.kind !== 'step') return base.kind !== 'root';
  if (base.axis === 'attribute' || /^(text|comment|processing-instruction|document-node)\s*\(/.test(base.test))
    return false;
  return localName === undefined || /[*)]$/.test(base.test) || base.test.replace(/^.*[:}]/, '') === localName;
}
