import type { ProgramCache } from '../program/program-cache';

const INPUTS_KEPT = 20;

/** What earlier launches of one stylesheet have found out. Losing it only costs time. */
export interface UsageProfile {
  /**
   * The last full check that passed: a compile of the whole stylesheet, with a mark in each block and no probes.
   * `blocks` are the ids of the blocks that the marks stand for, and `calls` the ids of the calls between them.
   */
  fullCheck: { cacheKey?: string; blocks: string[]; calls: string[] };
  /** By hash of an input, the ids of the blocks that it needs. The most recent input comes last. */
  needs: Record<string, string[]>;
  /** The partial build that was compiled last, for a `Division` of this `version`, and the inputs that it serves. */
  latest?: { version: string; cacheKey?: string; open: number[]; inputs: string[] };
}

export function readUsageProfile(cache: ProgramCache): Promise<UsageProfile | undefined> {
  return cache.read<UsageProfile>('usage').then((entry) => entry?.value);
}

export async function writeUsageProfile(cache: ProgramCache, usage: UsageProfile): Promise<void> {
  const needs = Object.fromEntries(Object.entries(usage.needs).slice(-INPUTS_KEPT));
  // A full check has no cache key if its compile depended on more than the modules. Its verdict may then depend on more
  // too, so it is not kept.
  if (usage.fullCheck.cacheKey) await cache.write('usage', { ...usage, needs });
}
