import fs from 'node:fs';
import { isFullRun } from '../support/sample';
import { type Listed, listedCases } from './cases';

/** Every nth listed case, from the index `first` on. */
export interface Sample {
  every: number;
  first: number;
}

/**
 * What each suite takes. No two samples have a case in common, so that together they meet as many as they can. That costs
 * little: of the several compiles for a case on SaxonJS, two suites could share only one.
 */
export const SAMPLES = {
  java: { every: 3, first: 0 },
  saxonJs: { every: 24, first: 1 },
  why: { every: 6, first: 2 },
  steppingOnJava: { every: 12, first: 4 },
  partial: { every: 48, first: 5 },
  originOnJava: { every: 24, first: 17 },
  steppingOnSaxonJs: { every: 48, first: 7 },
  originOnSaxonJs: { every: 96, first: 19 },
  replayOnJava: { every: 12, first: 10 },
  replayOnSaxonJs: { every: 48, first: 11 },
} satisfies Record<string, Sample>;

/** A sample's cases, or in a full run, all. `W3C_SAMPLE` overrides both: `6+2` takes every sixth from the third on. */
export function everyNthCase(usually: Sample): Listed[] {
  const step = process.env.W3C_SAMPLE ?? (isFullRun ? '1' : `${usually.every}+${usually.first}`);
  const [every, first = 0] = step.split('+').map(Number);
  if (!(Number.isInteger(every) && Number.isInteger(first) && first >= 0 && first < every)) {
    throw new Error('W3C_SAMPLE must be N, or N+FIRST with FIRST below N');
  }
  return listedCases().filter((_, index) => index % every === first);
}

/** Every nth case, and further ones until every kind of construct in the list is in a case that runs to its end. */
export function coveringSample(usually: Sample): Listed[] {
  const chosen = new Set(everyNthCase(usually).map(({ name }) => name));
  const all = listedCases();
  const constructs = new Map(all.map((listed) => [listed.name, listed.expectsError ? [] : constructsOf(listed)]));
  const covered = new Set([...chosen].flatMap((name) => constructs.get(name) ?? []));
  for (;;) {
    const gains = [...constructs].map(([name, kinds]) => ({ name, kinds: kinds.filter((kind) => !covered.has(kind)) }));
    const best = gains.reduce((most, each) => (each.kinds.length > most.kinds.length ? each : most));
    if (best.kinds.length === 0) return all.filter(({ name }) => chosen.has(name));
    chosen.add(best.name);
    for (const kind of best.kinds) covered.add(kind);
  }
}

/** The XSLT elements of the main module, its kinds of grouping, and whether it has tunnels or text value templates. */
function constructsOf({ stylesheet }: Listed): string[] {
  const text = fs.readFileSync(stylesheet, 'utf8').replace(/<!--.*?-->/gs, '');
  const prefix = /xmlns:([\w-]+)\s*=\s*.http:\/\/www.w3.org\/1999\/XSL\/Transform["']/.exec(text)?.[1];
  const elements = new RegExp(`(?<=<${prefix}:)[\\w-]+`, 'g');
  const attributes = /(?<=\s)(group-[\w-]+|tunnel|expand-text)(?==)/g;
  return [...new Set([...(text.match(elements) ?? []), ...(text.match(attributes) ?? [])])];
}
