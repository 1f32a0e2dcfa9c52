import type { LaunchConfig } from '../launch/config';
import { inputFile, outputFile } from '../launch/path-types';
import { configurationProblem, displayPath, generatedId, Problem } from '../problem';
import type { BreakpointStatus, SessionApi } from '../session/api';

export interface BreakRequest {
  file: string;
  line: number;
  column?: number;
  condition?: string;
}

/** Reads `FILE:LINE[:COLUMN] [if XPATH]`. `name` is the flag or command that has it. Throws a `Problem`. */
export function readBreak(text: string, name: string, { cwd, replay }: LaunchConfig): BreakRequest {
  const [, file, line, column, condition] = /^(.+?):([1-9]\d*)(?::([1-9]\d*))?(?:\s+if\b\s*(\S.*))?$/s.exec(text) ?? [];
  if (!file) {
    throw configurationProblem(
      `${name} takes FILE:LINE, with lines counted from 1, and perhaps "if XPATH", not "${text}".`,
    );
  }
  return {
    // In a replay, the file may be only in the recording.
    file: generatedId(file) ? file : (replay ? outputFile : inputFile).read(file, { name, cwd, warn: () => undefined }),
    line: Number(line),
    column: column ? Number(column) : undefined,
    condition,
  };
}

interface ListedBreakpoint {
  number: number;
  request: BreakRequest;
  status?: BreakpointStatus;
}

/** The breakpoints of the command line. They have numbers of their own, as the session's ids change with each edit of a file's. */
export class BreakpointList {
  private entries: ListedBreakpoint[] = [];
  private lastNumber = 0;

  constructor(
    private readonly debug: SessionApi,
    private readonly cwd: string,
  ) {
    debug.on('breakpoint', (status) => {
      for (const entry of this.entries) if (entry.status?.id === status.id) entry.status = status;
    });
  }

  /** Returns a line on the new breakpoint. */
  add(request: BreakRequest): string {
    const entry = { number: ++this.lastNumber, request };
    this.entries.push(entry);
    this.send(request.file);
    return this.describe(entry);
  }

  delete(number: number): void {
    const entry = this.entries.find((each) => each.number === number);
    if (!entry) throw new Problem(`There is no breakpoint ${number}. :break lists them`);
    this.entries = this.entries.filter((each) => each !== entry);
    this.send(entry.request.file);
  }

  clear(): void {
    for (const { number } of this.entries) this.delete(number);
  }

  lines(): string[] {
    return this.entries.map((entry) => this.describe(entry));
  }

  /** A warning for each that is not set. */
  warnings(): string[] {
    return this.entries
      .filter(({ status }) => !status?.verified)
      .map((entry) => `the breakpoint at ${this.placeOf(entry)} was not set. ${entry.status?.message ?? ''}`);
  }

  private describe(entry: ListedBreakpoint): string {
    const { number, request, status } = entry;
    const condition = request.condition ? ` if ${request.condition}` : '';
    const doubt = status?.verified ? '' : `, not set: ${status?.message}`;
    return `Breakpoint ${number} at ${this.placeOf(entry)}${condition}${doubt}`;
  }

  private placeOf({ request, status }: ListedBreakpoint): string {
    return `${displayPath(status?.file ?? request.file, this.cwd)}:${status?.line ?? request.line}`;
  }

  private send(file: string): void {
    const inFile = this.entries.filter(({ request }) => request.file === file);
    const requests = inFile.map(({ request: { line, column, condition } }) => ({ line, column, condition }));
    const statuses = this.debug.setBreakpoints(file, requests);
    for (const [index, entry] of inFile.entries()) entry.status = statuses[index];
  }
}
