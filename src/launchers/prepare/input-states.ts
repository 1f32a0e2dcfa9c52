import { hashOf } from '../../cache/hash';
import type { Inputs, InputTable } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { unlessProblem } from '../../problem';
import { fileExists, isFolder, readBytes } from '../../xml';

/** A hash of each input, by its question. */
export type InputStates = Record<string, string>;

/** The questions about files, and how to put each again. Another input does not shape a program. */
const ASKERS: Record<string, (inputs: Inputs, uri: string) => unknown> = {
  file: readBytes,
  exists: fileExists,
  isFolder,
};

export function statesOf(table: InputTable): InputStates {
  const aboutFiles = [...table].filter(([question]) => new Tokens(question).text() in ASKERS);
  return Object.fromEntries(aboutFiles.map(([question, input]) => [question, hashOf(input)]));
}

/** Whether the inputs are as they were. Only then do they count as used, as an edited stylesheet may not load them all. */
export function areUnchanged(states: InputStates, inputs: Inputs): boolean {
  const aside = inputs.aside();
  const isSame = Object.entries(states).every(([question, hash]) => {
    const [kind = '', uri = ''] = new Tokens(question).rest();
    try {
      ASKERS[kind]?.(aside, uri);
    } catch (error) {
      unlessProblem(error);
    }
    return hashOf(aside.find(question) ?? '') === hash;
  });
  if (isSame) for (const [question, input] of aside.used) inputs.keep(question, input);
  return isSame;
}
