import type { Moment } from '../../engine/engine';
import { DETACHED_STRAND } from '../../engine/runtime/depth';
import type { Declaration, ProbeTable } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import type { Debuggees } from './debuggee';
import type { StackFrame } from './frame';
import type { Pause } from './pause';

/** How an attribute set came to run. */
export interface SetUse {
  /** The frame of the `xsl:attribute`, at its start. */
  attribute: StackFrame;
  /** The sets that lie between this one and the instruction, innermost first. */
  through: Declaration[];
  /** The run as it stood at that instruction. */
  user: Pause;
}

/** Each way in which using these sets runs the `wanted` one, in order, as the sets between them, innermost first. */
export function waysTo(
  wanted: Declaration,
  names: string[] = [],
  table: ProbeTable,
  through: Declaration[] = [],
): Declaration[][] {
  return names
    .flatMap((name) => table.declarations.filter((each) => each.kind === 'attribute-set' && each.name === name))
    .flatMap((set) => {
      if (set === wanted) return [through];
      return through.includes(set) ? [] : waysTo(wanted, set.attributeSets, table, [set, ...through]);
    });
}

/**
 * Finds the instruction that uses the attribute set at the bottom of a pause's frames. No call record can be passed to
 * a set, so the instruction is looked for among the latest moments, and inspected in a further run.
 */
export async function useOfSet(pause: Pause, debuggees: Debuggees): Promise<SetUse | undefined> {
  const { table, firstProbe } = pause.debuggee.program;
  if (pause.strand !== DETACHED_STRAND) return undefined;
  const [bottom] = await pause.frames(pause.ownFrameCount - pause.topFrame.index - 1, 1);
  if (bottom?.declaration.kind !== 'attribute-set') return undefined;

  let attribute = bottom;
  while (attribute.probe.parent !== undefined) attribute = attribute.at(attribute.probe.parent);
  const trail = await pause.execution.trail();
  const isAttribute = ({ probe }: Moment): boolean => probe === firstProbe + attribute.probeId;
  // Each earlier run of this attribute has used up one way, of the nearest instruction before it that had one left.
  let usedUp = 0;
  for (const moment of trail.slice(0, Math.max(trail.findLastIndex(isAttribute), 0)).reverse()) {
    if (isAttribute(moment)) usedUp++;
    const ways = waysTo(bottom.declaration, table.probes[moment.probe - firstProbe]?.attributeSets, table);
    const through = ways[usedUp];
    usedUp -= ways.length;
    if (!through) continue;
    try {
      const user = await debuggees.earlierPause(moment);
      await user.frames(0, 2);
      return { attribute, through, user };
    } catch (error) {
      if (error instanceof Problem) return undefined;
      throw error;
    }
  }
  return undefined;
}
