import type { Declaration } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import { declarationName } from '../../transformation/inspection/frame';
import { brief } from '../explain/words';
import type { Write } from '../origin/write-log';

/** A rule, built in or not, or a loop. */
export interface Taker {
  /** Such as `match="p"`, `xsl:for-each` or `the built-in rule`. */
  name: string;
  place: Place;
}

const ANY_NODE = /^(\/|\.|@?\*|[\w-]+\(\))$/;

const ruleOf = ({ tap: { role, table, probe = -1 } }: Write): Declaration | undefined =>
  role === 'rule' ? table.declarations[table.probes[probe]?.declaration ?? -1] : undefined;

export function takerOf(taker: Write): Taker {
  const { tap, applied } = taker;
  if (tap.role === 'built-in') return { name: tap.label, place: (applied?.by.tap ?? tap).place };
  const declaration = ruleOf(taker);
  const rule = declaration?.rule && {
    ...declaration.rule,
    label: brief(declaration.rule.label ?? declaration.rule.match, 80),
  };
  return { name: declaration ? declarationName({ ...declaration, rule }) : tap.label, place: tap.place };
}

/** Whether it is a rule for any node of a kind, as those of an identity transformation are. */
export function isCatchAll(taker: Write): boolean {
  const alternatives = ruleOf(taker)?.rule?.match.split('|');
  return alternatives ? alternatives.every((each) => ANY_NODE.test(each.trim())) : taker.tap.role === 'built-in';
}

/** Whether a write comes from a rule for certain nodes, or from a rule for texts that such a rule has led to. */
export function isInParticularRule({ taker }: Write): boolean {
  const outer = taker && /^text\(\)$/.test(ruleOf(taker)?.rule?.match ?? '') ? taker.taker : taker;
  return outer !== undefined && !isCatchAll(outer);
}

/** The mode of a rule, or of the rule that a loop runs in. */
export function modeOfTaker(taker: Write | undefined): string | undefined {
  let at = taker;
  while (at && !at.applied) at = at.taker;
  return at?.applied?.mode;
}

export function isUnderTaker(write: Write | undefined, taker: Write): boolean {
  let at = write;
  while (at && at !== taker) at = at.taker;
  return at !== undefined;
}

export function isEmptyRule({ tap: { role, probe, table } }: Write): boolean {
  return role === 'rule' && !table.probes.some(({ parent, kind }) => parent === probe && kind === 'instruction');
}
