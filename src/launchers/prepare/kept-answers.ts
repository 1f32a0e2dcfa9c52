import type { Inputs } from '../../inputs/inputs';
import { Tokens } from '../../inputs/tokens';
import { Problem } from '../../problem';

/** The questions that may have no answer, or none yet while a build runs, and what is then said. */
const NOTHING: Record<string, string> = { answers: '', settings: '', text: '', document: Tokens.of('unknown') };

/**
 * Answers a question of an engine from the inputs, or else from `fetch`, and keeps that answer. Sealed inputs fetch
 * nothing. Rejects with a `Problem` whose message completes "…, because".
 */
export async function keptAnswer(question: string, inputs: Inputs, fetch: () => Promise<string>): Promise<string> {
  const [kind = '', ...subjects] = new Tokens(question).rest();
  // A call that the user has typed is no input of the run.
  if (kind === 'call' && inputs.isSealed) throw new Problem('a recording has no extension function to call');
  if (kind === 'call') return fetch();
  const nothing = NOTHING[kind];
  if (nothing === undefined) return inputs.onceFetched(question, fetch);

  // Each pass has its own tree for a URI, which the next document number picks. Another program counts otherwise.
  const general = Tokens.of(kind, ...subjects.slice(0, 1));
  const exact = kind === 'document' ? Tokens.of(kind, ...subjects.slice(0, 2)) : general;
  const [first, known] = [inputs.find(general), inputs.find(exact)];
  if (known !== undefined || inputs.isSealed) return String(known ?? first ?? nothing);
  const answer = await fetch();
  if (answer !== nothing) for (const each of [exact, general]) inputs.once(each, () => answer);
  return answer;
}
