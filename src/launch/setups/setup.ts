export type SetupAttributes = Record<string, unknown>;

/** What a set-up can refer to, beside its own file. */
export interface Surroundings {
  /** The file that the user has open, or has named on the command line. */
  currentFile?: string;
  /** Set in an editor, which knows all its settings, and fills in the variables that are left. */
  setting?(name: string): unknown;
}

export interface Converted {
  attributes: SetupAttributes;
  /** What could not be carried over. */
  warnings: string[];
}

/** One named way to run a transformation, as some tool keeps it in a file. */
export interface Setup {
  name: string | undefined;
  /** Whether it is for whichever file is open. */
  usesCurrentFile: boolean;
  convert(surroundings: Surroundings): Converted;
}

export type LeaveOut = (what: string, why: string) => void;

/** Set-ups are shared between machines, and outside Windows a result for `C:` would make a folder of that name. */
export function outputHere<Value>(output: Value, what: string, leaveOut: LeaveOut): Value | undefined {
  if (process.platform === 'win32' || !/^(file:\/*)?[a-z]:[\\/]/i.test(String(output))) return output;
  leaveOut(what, `${output} is a path on Windows`);
  return undefined;
}

/** Leaves out the attributes that have no value or no members. */
export function withoutEmpty(attributes: SetupAttributes): SetupAttributes {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(attributes).filter(([, value]) => !isEmpty(value)));
}
