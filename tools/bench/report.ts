const duration = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${Number(ms.toPrecision(3))} ms`;

/** How much a figure varies from one run of the benchmark to the next. */
const NOISE = 0.1;

/** `share` is the figure as a share of its target. */
function row(measure: string, ours: string, baseline: string, figure: string, target: string, share: number): void {
  const verdict = Math.abs(share - 1) <= NOISE ? 'too close to tell' : share < 1 ? 'yes' : 'no';
  console.log(`| ${measure} | ${ours} | ${baseline} | ${figure} | ${target} | ${verdict} |`);
}

export function heading(): void {
  console.log('| Measure | Ours | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|');
}

export function ratio(measure: string, ours: number, baseline: number, target: number, unit: 'ms' | 'MB' = 'ms'): void {
  const show = unit === 'ms' ? duration : (megabytes: number): string => `${Math.round(megabytes)} MB`;
  row(measure, show(ours), show(baseline), `${(ours / baseline).toFixed(2)}×`, `${target}×`, ours / baseline / target);
}

export function limit(measure: string, ms: number, targetMs: number): void {
  row(measure, duration(ms), '', '', duration(targetMs), ms / targetMs);
}

/** Prints the row of a measure that has no target. */
export function figure(measure: string, ms: number, baseline?: number): void {
  const comparison = baseline === undefined ? ' | ' : `${duration(baseline)} | ${(ms / baseline).toFixed(2)}×`;
  console.log(`| ${measure} | ${duration(ms)} | ${comparison} | | |`);
}
