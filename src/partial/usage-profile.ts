import type { LaunchCache } from '../program/program-cache';

const INPUTS_KEPT = 20;

/** What earlier launches of one stylesheet have found out. Losing it only costs time. */
export interface Experience {
  /**
   * The whole stylesheet as it was when it last passed the compiler's checks, with a mark in each part and no probes.
   * `parts` are the ids that the marks stand for, and `calls` those of the calls between them.
   */
  scout: { cacheKey?: string; parts: string[]; calls: string[] };
  /** The ids of the parts that each input needs, most recent last. */
  needs: Record<string, string[]>;
  /** The excerpt that was compiled last, for a `Division` of this `version`, and the inputs that it serves. */
  latest?: { version: string; cacheKey?: string; open: number[]; inputs: string[] };
}

export function readExperience(cache: LaunchCache): Promise<Experience | undefined> {
  return cache.read<Experience>('experience').then((entry) => entry?.value);
}

export async function writeExperience(cache: LaunchCache, experience: Experience): Promise<void> {
  const needs = Object.fromEntries(Object.entries(experience.needs).slice(-INPUTS_KEPT));
  // Without a key, the compile depended on more than the modules, and so may its checks.
  if (experience.scout.cacheKey) await cache.write('experience', { ...experience, needs });
}
