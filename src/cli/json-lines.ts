/** Prints one line of `run --json`. */
export function printJson<Line extends { type: string }>(line: Line): void {
  process.stdout.write(`${JSON.stringify(line)}\n`);
}
