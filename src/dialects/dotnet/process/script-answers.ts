import { hashOf } from '../../../cache/hash';
import type { Inputs } from '../../../inputs/inputs';
import { Tokens } from '../../../inputs/tokens';
import type { Language } from '../scripts/model';
import type { ScriptProcess, ScriptReply } from './script-process';

/** A call of a script method, as the engine's thread sends it in JSON. */
export interface ScriptCall {
  language: Language;
  /** How many calls in this language the run has made before. */
  turn: number;
  /** Names the inspection that makes the call. It is empty for a call of the run itself. */
  inspection: string;
  onlyReadsInputs: boolean;
  /** The class, the method, the trees and the arguments; see wire.ts. */
  fields: string[];
}

export type ScriptProcesses = Partial<Record<Language, ScriptProcess>>;

/** Makes each call of the run once, and keeps its answer among the inputs for every other run. */
export class ScriptAnswers {
  private readonly pending = new Map<string, Promise<string>>();

  /** A recording has no `processes`. */
  constructor(
    private readonly inputs: Inputs,
    private readonly processes: ScriptProcesses,
  ) {}

  async replyTo({ language, turn, inspection, onlyReadsInputs, fields }: ScriptCall): Promise<ScriptReply> {
    const refusal = (cause: string): ScriptReply => ({ printed: [], fields: [cause] });
    const process = this.processes[language];
    const question = Tokens.of('script', language, turn);
    const known = this.inputs.find(question) ?? this.pending.get(question);
    if (inspection) return process?.ask([inspection, known ? 'ahead' : '', ...fields]) ?? refusal('recorded');

    const call = `${fields[1]} ${hashOf(...fields).slice(0, 16)}`;
    const makeCall = async (live: ScriptProcess): Promise<string> => {
      const reply = await live.ask(['', '', ...fields]);
      this.pending.delete(question);
      return this.inputs.keep(question, Tokens.from([call, reply.printed.length, ...reply.printed, ...reply.fields]));
    };
    if (!known && process && !onlyReadsInputs) this.pending.set(question, makeCall(process));
    const answer = new Tokens(String((await (known ?? this.pending.get(question))) ?? ''));
    if (!answer.hasNext || answer.text() !== call) return refusal('diverged');
    return { printed: answer.counted(() => answer.text()), fields: answer.rest() as string[] };
  }
}
