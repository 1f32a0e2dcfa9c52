import { createHash } from 'node:crypto';
import path from 'node:path';

/** A spot in a user's file. `file` is an absolute path; lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** Set, on the way to the user, where the line has several instructions. */
  sharesLine?: boolean;
}

export interface ProblemDetails {
  place?: Place;
  /** An XSLT or XPath error code, such as `XTDE0640`. */
  code?: string;
  /** `input` (the default) ends a run with status 1, `configuration` with status 2. */
  blame?: 'input' | 'configuration';
  /** The further errors that were found with this one. */
  others?: Problem[];
}

/** A failure that the user can act on, as opposed to a defect of ours. */
export class Problem extends Error {
  readonly place: Place | undefined;
  readonly code: string | undefined;
  readonly blame: 'input' | 'configuration';
  readonly others: Problem[];

  constructor(message: string, details: ProblemDetails = {}) {
    super(message);
    this.place = details.place;
    this.code = details.code;
    this.blame = details.blame ?? 'input';
    this.others = details.others ?? [];
  }

  /** `FILE:LINE:COLUMN: CODE message`, less the parts that are unknown. */
  describe(cwd?: string): string {
    const { place } = this;
    const where = place ? `${displayPath(place.file, cwd)}:${place.line}:${place.column}: ` : '';
    return `${where}${this.code ? `${this.code} ` : ''}${this.message}`;
  }
}

/**
 * A stylesheet that a run has generated, or that a build has in a jar or in memory, is in no file. Its places name it by
 * `generatedFile`, the only kind of file that is no absolute path. The id comes from its text, and so is the same in
 * every launch. `name` is the end of its URI, if it has one.
 */
export function generatedFile(id: number, name?: string): string {
  return name ? `${name}@${id.toString(16).padStart(7, '0')}` : `generated-${id.toString(16)}.xsl`;
}

/** A file in a recording that the user does not have goes by this and its recorded path. */
export const RECORDED_PREFIX = 'recording:';

/** Nothing for a real file. */
export function generatedId(file: string): number | undefined {
  if (file.startsWith(RECORDED_PREFIX)) return createHash('sha256').update(file).digest().readUInt32BE() >>> 1 || 1;
  const [, unnamed, hex = unnamed] = /^(?:generated-([\da-f]+)\.xsl|[^/\\]+@([\da-f]{7,8}))$/.exec(file) ?? [];
  return hex === undefined ? undefined : Number.parseInt(hex, 16);
}

let spelling: ((file: string) => string) | undefined;

/** Replaces the rule of `displayPath`, for an editor that links only some spellings. A process serves one editor. */
export function spellPathsBy(spell: typeof spelling): void {
  spelling = spell;
}

/** Relative to `cwd` for a file below it, else in full. */
export function displayPath(file: string, cwd?: string): string {
  if (!cwd || !path.isAbsolute(file)) return file;
  if (spelling) return spelling(file);
  const relative = path.relative(cwd, file);
  return relative === '' || relative.startsWith('..') || path.isAbsolute(relative) ? file : relative;
}

/** `FILE:LINE`, or on a line with several instructions `FILE:LINE:COLUMN`, as answers and logs show a place. */
export function displayPlace(place: Place, cwd?: string): string {
  return `${displayPath(place.file, cwd)}:${place.line}${place.sharesLine ? `:${place.column}` : ''}`;
}

export function configurationProblem(message: string): Problem {
  return new Problem(message, { blame: 'configuration' });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For `catch`: takes a `Problem` for "no answer", and lets a defect through. */
export function unlessProblem(error: unknown): undefined {
  if (error instanceof Problem) return undefined;
  throw error;
}

/** Whether the engine has raised it for an expression, as opposed to our saying that a value is not available. */
export function isXPathError(error: unknown): error is Problem & { code: string } {
  return error instanceof Problem && error.code !== undefined;
}
