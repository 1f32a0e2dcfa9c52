import type { Declaration } from '../../instrument/probe-table';
import { declarationName } from '../../transformation/inspection/frame';
import type { QuestionContext } from '../question';
import { type CallNode, CallProfile } from './call-profile';

/** What one declaration has cost over all its calls. Times are in microseconds. */
interface Cost {
  declaration: Declaration;
  calls: number;
  self: number;
  total: number;
}

const SHOWN = 20;

/** Answers the console command `:profile` with a table of the costliest declarations so far. */
export async function profile({ frame: { pause }, moment, log, signal }: QuestionContext): Promise<string> {
  if (!moment) return 'No instruction has run yet.';
  const recording = await CallProfile.ofSideRun(pause.debuggee.transformation, signal, moment);
  const costs = costsOf(recording).sort((a, b) => b.self - a.self);
  const row = (...cells: string[]): string =>
    cells.map((cell, index) => (index < 3 ? cell.padStart(9) : ` ${cell}`)).join(' ');
  const ms = (microseconds: number): string => (microseconds / 1000).toFixed(1);
  return [
    `${ms(recording.time)} ms so far, ${ms(recording.root.self)} of them before the first instruction`,
    row('calls', 'self ms', 'total ms'),
    ...costs
      .slice(0, SHOWN)
      .map(({ declaration, calls, self, total }) =>
        row(String(calls), ms(self), ms(total), `${log.where(declaration.place)} ${declarationName(declaration)}`),
      ),
    ...(costs.length > SHOWN ? [`… and ${costs.length - SHOWN} more`] : []),
  ].join('\n');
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
    const cost = costs.get(declaration) ?? { declaration, calls: 0, self: 0, total: 0 };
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
