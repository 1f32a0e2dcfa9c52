import type { Place } from '../problem';
import { displayPlace } from '../problem';
import type { ChangeReport } from '../questions/set/set';
import type { Detour } from '../questions/whole-run/way-back';
import type { Alteration } from '../transformation/transformation';

export function wordChanges(changes: Alteration[], cwd: string): string[] {
  if (changes.length === 0) return ['No value is changed.'];
  return changes.map(({ name, value, place }) => `${name} := ${value}  (${displayPlace(place, cwd)})`);
}

export function wordChangeReport({ changes, unreached, detour }: ChangeReport, cwd: string): string[] {
  const where = (place: Place): string => displayPlace(place, cwd);
  const lines = [
    ...wordChanges(changes, cwd),
    ...unreached.map(({ name, place }) => `The run no longer comes to that binding of ${name} at ${where(place)}.`),
  ];
  return detour
    ? [...lines, `The changed run does not reach this stop at ${where(detour.stop)}: ${wordDetour(detour, cwd)}.`]
    : lines;
}

export function wordDetour({ from, element, to, error }: Detour, cwd: string): string {
  const where = (place: Place): string => displayPlace(place, cwd);
  const after = from ? `after ${element} at ${where(from)} ` : '';
  if (error) return `it fails at ${where(to as Place)} with ${error.replace(/\.$/, '')}`;
  return to ? `${after}it goes to ${where(to)} instead` : `${after}it ends`;
}
