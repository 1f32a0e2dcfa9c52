import { ProbeFlag } from '../engine/engine';
import { DETACHED_STRAND } from '../engine/runtime/depth';
import type { Probe, ProbeTable } from '../instrument/probe-table';
import { MESSAGE_INSTRUCTIONS } from '../instrument/probe-table';

/** The `ProbeFlag`s of each probe. */
export function probeFlagsOf(table: ProbeTable): Uint8Array {
  return Uint8Array.from(table.probes, (probe) => flagsOf(probe, table));
}

function flagsOf({ element, traits, parent }: Probe, table: ProbeTable): number {
  const hasEffect = traits.some((trait) => trait !== 'context' && (trait !== 'ids' || table.usesGeneratedIds));
  return (
    (MESSAGE_INSTRUCTIONS.includes(element) ? ProbeFlag.message : 0) |
    (element === 'xsl:assert' ? ProbeFlag.assertion : 0) |
    (isInMessage(parent, table) ? ProbeFlag.inMessage : 0) |
    (hasEffect ? ProbeFlag.effect : 0) |
    (traits.includes('extension') ? ProbeFlag.extension : 0)
  );
}

function isInMessage(parent: number | undefined, table: ProbeTable): boolean {
  const probe = table.probes[parent ?? -1];
  return probe !== undefined && (MESSAGE_INSTRUCTIONS.includes(probe.element) || isInMessage(probe.parent, table));
}

export function highestStrand({ declarations }: ProbeTable): number {
  return declarations.reduce((highest, { strand = 0 }) => Math.max(highest, strand), DETACHED_STRAND);
}
