import type { Inputs } from './inputs';
import { Tokens } from './tokens';

/** What a recorder has noted of the processor in a build, and of the extension functions that it had. */
export interface BuildFunctions {
  /** Such as `lxml`. */
  processor: string;
  /** The calls of each function, by `Q{uri}name`. An `answer` is null if it was no string, number or boolean. */
  calls: Record<string, { args: (string | number | boolean)[]; answer: string | number | boolean | null }[]>;
}

const QUESTION = Tokens.of('functions');

export function keepBuildFunctions(inputs: Inputs, functions: BuildFunctions): void {
  inputs.keep(QUESTION, Tokens.of(JSON.stringify(functions)));
}

/** There are none unless the transformation is a copy of one that another processor ran. */
export function buildFunctionsIn(inputs: Inputs): BuildFunctions | undefined {
  const found = inputs.find(QUESTION);
  return found === undefined ? undefined : JSON.parse(new Tokens(String(found)).text());
}
