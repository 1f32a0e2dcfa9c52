import { ProbeFlag } from '../engine/engine';
import { DETACHED_STRAND } from '../engine/runtime/depth';
import type { Declaration, Probe, ProbeTable } from '../instrument/probe-table';
import { MESSAGE_INSTRUCTIONS } from '../instrument/probe-table';

/** The `ProbeFlag`s of each probe. */
export function probeFlagsOf(table: ProbeTable): Uint8Array {
  return Uint8Array.from(table.probes, (probe) => flagsOf(probe, table));
}

function flagsOf(probe: Probe, table: ProbeTable): number {
  const { element, traits, parent } = probe;
  const hasEffect = traits.some((trait) => trait !== 'context' && (trait !== 'ids' || table.usesGeneratedIds));
  return (
    (MESSAGE_INSTRUCTIONS.includes(element) ? ProbeFlag.message : 0) |
    (element === 'xsl:assert' ? ProbeFlag.assertion : 0) |
    (isInMessage(parent, table) ? ProbeFlag.inMessage : 0) |
    (hasEffect ? ProbeFlag.effect : 0) |
    (traits.includes('extension') ? ProbeFlag.extension : 0) |
    (delegates(probe, table) ? ProbeFlag.delegates : 0)
  );
}

/** Whether the instruction hands its node on to lower rules, and among those is the one that watches the built-in rules. */
function delegates({ call, declaration }: Probe, { declarations, packages, probes }: ProbeTable): boolean {
  if (call?.kind !== 'apply-imports') return call?.kind === 'next-match';
  const own = declarations[declaration] as Declaration;
  const lowest = declarations[probes[packages[own.package]?.builtInProbe ?? -1]?.declaration ?? -1]?.precedence;
  return lowest !== undefined && own.lowestImported <= lowest && lowest < own.precedence;
}

function isInMessage(parent: number | undefined, table: ProbeTable): boolean {
  const probe = table.probes[parent ?? -1];
  return probe !== undefined && (MESSAGE_INSTRUCTIONS.includes(probe.element) || isInMessage(probe.parent, table));
}

export function highestStrand({ declarations }: ProbeTable): number {
  return declarations.reduce((highest, { strand = 0 }) => Math.max(highest, strand), DETACHED_STRAND);
}
