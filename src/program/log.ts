import type { LogLevel } from '../launch/config';
import { displayPath, displayPlace, type Place, Problem } from '../problem';

export interface Output {
  /** `stdout` carries the result, or what a build prints there, and nothing else. */
  category: 'console' | 'stderr' | 'stdout';
  text: string;
  place?: Place;
  /** The result in the encoding that `xsl:output` asks for, or what a build has printed. It is passed on untouched. */
  bytes?: Uint8Array;
}

const LEVELS: LogLevel[] = ['none', 'log', 'trace', 'traceall'];

export class Log {
  constructor(
    private readonly level: LogLevel,
    private readonly cwd: string,
    readonly write: (output: Output) => void,
  ) {}

  shows(level: LogLevel): boolean {
    return LEVELS.indexOf(level) <= LEVELS.indexOf(this.level);
  }

  /** Logs `text` if the launch's level includes `level`. Text at the level `none` is always shown. */
  at(level: LogLevel, text: string, place?: Place): void {
    if (this.shows(level)) this.write({ category: 'console', text, place });
  }

  warn(message: string, place?: Place): void {
    this.at('log', `Warning: ${new Problem(message, { place }).describe(this.cwd)}`, place);
  }

  error(problem: Problem): void {
    this.write({ category: 'stderr', text: problem.describe(this.cwd), place: problem.place });
  }

  path(file: string): string {
    return displayPath(file, this.cwd);
  }

  where(place: Place): string {
    return displayPlace(place, this.cwd);
  }
}
