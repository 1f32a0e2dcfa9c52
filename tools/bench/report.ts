const duration = (ms: number): string =>
  ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${Number(ms.toPrecision(3))} ms`;

function row(measure: string, ours: string, baseline: string, figure: string, target: string, isMet: boolean): void {
  console.log(`| ${measure} | ${ours} | ${baseline} | ${figure} | ${target} | ${isMet ? 'yes' : 'no'} |`);
}

export function heading(): void {
  console.log('| Measure | Ours | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|');
}

export function ratio(measure: string, ours: number, baseline: number, target: number, unit: 'ms' | 'MB' = 'ms'): void {
  const show = unit === 'ms' ? duration : (megabytes: number): string => `${Math.round(megabytes)} MB`;
  row(measure, show(ours), show(baseline), `${(ours / baseline).toFixed(2)}×`, `${target}×`, ours <= target * baseline);
}

export function limit(measure: string, ms: number, targetMs: number): void {
  row(measure, duration(ms), '', '', duration(targetMs), ms <= targetMs);
}

/** Prints the row of a measure that has no target. */
export function figure(measure: string, ms: number): void {
  console.log(`| ${measure} | ${duration(ms)} | | | | |`);
}
