import type { ProgramCache } from '../program/program-cache';

const INPUTS_KEPT = 20;

/** What earlier launches of one stylesheet have found out. Losing it only costs time. */
export interface UsageProfile {
  /**
   * The whole stylesheet as it was when it last passed the compiler's checks, with a mark in each block and no probes.
   * `blocks` are the ids that the marks stand for, and `calls` those of the calls between them.
   */
  fullCheck: { cacheKey?: string; blocks: string[]; calls: string[] };
  /** The ids of the blocks that each input needs, most recent last. */
  needs: Record<string, string[]>;
  /** The partial build that was compiled last, for a `Division` of this `version`, and the inputs that it serves. */
  latest?: { version: string; cacheKey?: string; open: number[]; inputs: string[] };
}

export function readUsageProfile(cache: ProgramCache): Promise<UsageProfile | undefined> {
  return cache.read<UsageProfile>('usage').then((entry) => entry?.value);
}

export async function writeUsageProfile(cache: ProgramCache, usage: UsageProfile): Promise<void> {
  const needs = Object.fromEntries(Object.entries(usage.needs).slice(-INPUTS_KEPT));
  // Without a key, the compile depended on more than the modules, and so may its checks.
  if (usage.fullCheck.cacheKey) await cache.write('usage', { ...usage, needs });
}
