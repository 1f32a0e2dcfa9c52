import { displayPlace } from '../problem';
import type { Cost, CostsSoFar } from '../questions/profile/costs';

const SHOWN = 20;

export function wordCosts(answer: CostsSoFar | undefined, cwd: string): string[] {
  if (!answer) return ['No instruction has run yet.'];
  const { time, beforeFirstInstruction, costs } = answer;
  const row = (...cells: string[]): string =>
    cells.map((cell, index) => (index < 3 ? cell.padStart(9) : ` ${cell}`)).join(' ');
  const ms = (microseconds: number): string => (microseconds / 1000).toFixed(1);
  const rowOf = ({ name, place, calls, self, total }: Cost): string =>
    row(String(calls), ms(self), ms(total), `${displayPlace(place, cwd)} ${name}`);
  return [
    `${ms(time)} ms so far, ${ms(beforeFirstInstruction)} of them before the first instruction`,
    row('calls', 'self ms', 'total ms'),
    ...costs.slice(0, SHOWN).map(rowOf),
    ...(costs.length > SHOWN ? [`… and ${costs.length - SHOWN} more`] : []),
  ];
}
