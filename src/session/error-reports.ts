import { Problem } from '../problem';
import type { Log } from '../program/log';

/** Logs the errors of a launch. */
export class ErrorReports {
  latest?: Problem;

  constructor(private readonly log: Log) {}

  /** Logs an error, unless it repeats the last one, as when the user steps back from an error and meets it again. */
  report(problem: Problem): void {
    if (this.latest?.describe() !== problem.describe()) this.log.error(problem);
    this.latest = problem;
  }

  /** Logs the error that has ended a run, and gives the exit status. */
  reportFailure(problem: Problem): number {
    this.report(problem);
    this.log.at('log', 'Finished with an error');
    return problem.blame === 'configuration' ? 2 : 1;
  }
}

/** Anything but a `Problem` is a defect of ours. */
export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem(`Internal error in xslt-dap: ${error instanceof Error ? error.stack : error}`);
}
