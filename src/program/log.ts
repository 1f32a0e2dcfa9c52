import type { LogLevel } from '../launch/config';
import { displayPath, displayPlace, type Place, Problem } from '../problem';

export interface Output {
  /** `stdout` carries the result, or what a build prints there, and nothing else. */
  category: 'console' | 'stderr' | 'stdout';
  text: string;
  place?: Place;
  /** The result in the encoding that `xsl:output` asks for, or what a build has printed. It is passed on untouched. */
  bytes?: Uint8Array;
  isWarning?: boolean;
  /** Set for what `xsl:message` or `trace()` has given. */
  isMessage?: boolean;
  /** The code of an error, such as `XTDE0640`. */
  code?: string;
  /** Set for a result that `:set` has changed. */
  isAltered?: boolean;
  /** The lines that `text` sums up, for a console that can fold them away. */
  details?: string[];
}

const LEVELS: LogLevel[] = ['none', 'log', 'trace', 'traceall'];

/** More files than this take one line together. */
const READS_LISTED = 3;

export class Log {
  private readonly reads: string[] = [];

  /** `current` gives where a place of the run is now, as the user may have edited its file. */
  constructor(
    private readonly level: LogLevel,
    private readonly cwd: string,
    readonly write: (output: Output) => void,
    private readonly current: (place: Place) => Place = (place) => place,
  ) {}

  shows(level: LogLevel): boolean {
    return LEVELS.indexOf(level) <= LEVELS.indexOf(this.level);
  }

  /** Logs `text` if the launch's level includes `level`. Text at the level `none` is always shown. */
  at(level: LogLevel, text: string, place?: Place): void {
    if (this.shows(level)) this.write({ category: 'console', text, place: place && this.current(place) });
  }

  message(text: string, place?: Place): void {
    this.write({ category: 'console', text, place: place && this.current(place), isMessage: true });
  }

  /** Notes that a file was read. Below the level `trace`, that waits for `listReads`, as a toolkit reads dozens. */
  read(name: string): void {
    if (this.shows('trace')) this.at('trace', `Read ${name}`);
    else if (this.shows('log')) this.reads.push(`Read ${name}`);
  }

  listReads(): void {
    const details = this.reads.splice(0);
    if (details.length > READS_LISTED)
      this.write({ category: 'console', text: `Read ${details.length} files`, details });
    else for (const line of details) this.at('log', line);
  }

  /** Lists the reads so far unless they would be folded, in which case those of the run are to join them. */
  listFewReads(): void {
    if (this.reads.length <= READS_LISTED) this.listReads();
  }

  warn(message: string, place?: Place): void {
    const { text, ...where } = this.placed(new Problem(message, { place }));
    if (this.shows('log')) this.write({ category: 'console', text: `Warning: ${text}`, ...where, isWarning: true });
  }

  error(problem: Problem): void {
    this.listReads();
    for (const each of [problem, ...problem.others])
      this.write({ category: 'stderr', code: each.code, ...this.placed(each) });
  }

  path(file: string): string {
    return displayPath(file, this.cwd);
  }

  where(place: Place): string {
    return displayPlace(this.current(place), this.cwd);
  }

  private placed({ message, code, place: read }: Problem): Pick<Output, 'text' | 'place'> {
    const place = read && this.current(read);
    return { text: new Problem(message, { code, place }).describe(this.cwd), place };
  }
}
