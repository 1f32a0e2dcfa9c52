import { hashOf } from '../../../cache/hash';
import type { Inputs } from '../../../inputs/inputs';
import { Tokens } from '../../../inputs/tokens';
import type { ScriptProcess, ScriptReply } from '../process/script-process';
import type { Language } from '../scripts/model';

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

/** A call that takes longer is answered with what it has printed so far and no outcome, and is then asked about again. */
const PATIENCE_MS = 200;

export type ScriptProcesses = Partial<Record<Language, ScriptProcess>>;

/** Makes each call of the run once, and keeps its answer among the inputs for every other run. */
export class ScriptAnswers {
  private readonly pending = new Map<string, { printed: string[]; answer: Promise<string> }>();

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
    if (!known && process && !onlyReadsInputs) {
      const printed: string[] = [];
      const answer = process.ask(['', '', ...fields], printed).then((reply) => {
        this.pending.delete(question);
        return this.inputs.keep(question, Tokens.from([call, printed.length, ...printed, ...reply.fields]));
      });
      this.pending.set(question, { printed, answer });
    }
    const pending = this.pending.get(question);
    const text = pending ? await within(PATIENCE_MS, pending.answer) : String(known ?? '');
    if (text === undefined) return { printed: pending?.printed ?? [], fields: [] };
    const answer = new Tokens(text);
    if (!answer.hasNext || answer.text() !== call) return refusal('diverged');
    return { printed: answer.counted(() => answer.text()), fields: answer.rest() as string[] };
  }
}

function within<Value>(milliseconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    void promise.then(resolve).finally(() => clearTimeout(timer));
  });
}
