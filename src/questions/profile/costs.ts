import type { Declaration } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { declarationName } from '../../transformation/inspection/frame';
import type { QuestionContext } from '../question';
import { type CallNode, CallProfile } from './call-profile';

/** What one declaration has cost over all its calls. Times are in microseconds. */
export interface Cost {
  name: string;
  place: Place;
  calls: number;
  self: number;
  total: number;
}

export interface CostsSoFar {
  time: number;
  beforeFirstInstruction: number;
  /** The costliest first. */
  costs: Cost[];
}

/** Answers `:profile`. It gives nothing before the first instruction. */
export async function profile({ frame: { pause }, moment, signal }: QuestionContext): Promise<CostsSoFar | undefined> {
  if (!moment) return undefined;
  const calls = await CallProfile.ofSideRun(pause.debuggee.transformation, signal, moment);
  return {
    time: calls.time,
    beforeFirstInstruction: calls.root.self,
    costs: costsOf(calls).sort((a, b) => b.self - a.self),
  };
}

/**
 * Sums up the call tree by declaration. The time of a recursive call counts only once towards the total. It uses a work
 * list, because the tree can be too deep to recurse over.
 */
function costsOf({ nodes, root }: CallProfile): Cost[] {
  const totals = nodes.map(({ self }) => self);
  for (const { id, parent } of nodes.toReversed()) {
    if (parent) totals[parent.id] = (totals[parent.id] as number) + (totals[id] as number);
  }
  const costs = new Map<Declaration, Cost>();
  const active = new Set<Declaration>();
  const work: (CallNode | { leaves: Declaration })[] = [...root.children.values()];
  for (let node = work.pop(); node; node = work.pop()) {
    if ('leaves' in node) {
      active.delete(node.leaves);
      continue;
    }
    const declaration = node.declaration as Declaration;
    const cost = costs.get(declaration) ?? {
      name: declarationName(declaration),
      place: declaration.place,
      calls: 0,
      self: 0,
      total: 0,
    };
    costs.set(declaration, cost);
    cost.calls += node.calls;
    cost.self += node.self;
    if (!active.has(declaration)) {
      cost.total += totals[node.id] as number;
      active.add(declaration);
      work.push({ leaves: declaration });
    }
    work.push(...node.children.values());
  }
  return [...costs.values()];
}
