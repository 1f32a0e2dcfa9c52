import type { Measured } from './measure';

const duration = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${Number(ms.toPrecision(3))} ms`;

const MOST_TURNS = 21;
const MOST_EXTRA_MS = 40_000;

function row(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** `share` is the figure as a share of its target. */
function verdict(share: number): string {
  return share <= 1 ? 'met' : `missed by ${Math.ceil(100 * (share - 1))}%`;
}

export function heading(): void {
  console.log('| Measure | Ours | Baseline | Ratio | Target | Verdict |\n|---|---|---|---|---|---|');
}

/** Like `ratio`, but both take further turns until the spread decides. The target may allow some milliseconds more. */
export async function race(
  measure: string,
  ours: Measured,
  baseline: Measured,
  target: number,
  allowanceMs = 0,
): Promise<void> {
  const allowed = (ms: number): number => target * ms + allowanceMs;
  const deadline = performance.now() + MOST_EXTRA_MS;
  const excesses = (): number[] => {
    const count = Math.min(ours.turns.length, baseline.turns.length);
    const theirs = baseline.turns.slice(-count);
    return ours.turns.slice(-count).map((ms, turn) => Math.log(ms / allowed(theirs[turn] as number)));
  };
  while (!isDecided(excesses()) && ours.turns.length < MOST_TURNS && performance.now() < deadline) {
    await baseline.again();
    await ours.again();
  }
  const stated = `${target}×${allowanceMs ? ` + ${duration(allowanceMs)}` : ''}`;
  const times = `${(ours.ms / baseline.ms).toFixed(2)}×`;
  row(measure, duration(ours.ms), duration(baseline.ms), times, stated, verdict(ours.ms / allowed(baseline.ms)));
}

/** Whether the mean is three standard errors away from zero. */
function isDecided(values: number[]): boolean {
  const mean = values.reduce((sum, each) => sum + each, 0) / values.length;
  const variance = values.reduce((sum, each) => sum + (each - mean) ** 2, 0) / (values.length - 1);
  return Math.abs(mean) > 3 * Math.sqrt(variance / values.length);
}

export function ratio(measure: string, ours: number, baseline: number, target: number, unit: 'ms' | 'MB' = 'ms'): void {
  const show = unit === 'ms' ? duration : (megabytes: number): string => `${Math.round(megabytes)} MB`;
  row(
    measure,
    show(ours),
    show(baseline),
    `${(ours / baseline).toFixed(2)}×`,
    `${target}×`,
    verdict(ours / baseline / target),
  );
}

export function limit(measure: string, ms: number, targetMs: number): void {
  row(measure, duration(ms), '', '', duration(targetMs), verdict(ms / targetMs));
}

/** Prints the row of a measure that has no target. */
export function figure(measure: string, ms: number, baseline?: number): void {
  const comparison = baseline === undefined ? ' | ' : `${duration(baseline)} | ${(ms / baseline).toFixed(2)}×`;
  console.log(`| ${measure} | ${duration(ms)} | ${comparison} | | |`);
}
