/** For each source file of an lcov report, how often each line that could run has. */
export function lineCounts(lcov: string): Map<string, Map<number, number>> {
  const files = new Map<string, Map<number, number>>();
  let counts = new Map<number, number>();
  for (const record of lcov.split(/\r?\n/)) {
    if (record.startsWith('SF:')) {
      counts = new Map();
      files.set(record.slice('SF:'.length), counts);
    }
    const [, line, count] = /^DA:(\d+),(\d+)(?:,|$)/.exec(record) ?? [];
    if (line) counts.set(Number(line), Number(count));
  }
  return files;
}

/** For each source file of an lcov report, the lines that could run and never did. */
export function linesNeverRun(lcov: string): Map<string, number[]> {
  return new Map(
    [...lineCounts(lcov)].map(([file, counts]) => [
      file,
      [...counts].flatMap(([line, count]) => (count === 0 ? line : [])),
    ]),
  );
}
