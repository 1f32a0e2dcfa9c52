import { lookUp } from '../../engine/runtime/lookup';
import { dbg } from '../../engine/runtime/vocabulary';
import type { BuildFunctions } from '../../inputs/build-functions';
import { stringLiteral } from '../../xpath/ast';
import { ERR, localNameOf } from '../../xpath/names';
import { ours } from '../xpath1/generated-code';
import type { FunctionDefinition } from '../xpath1/scope';
import { toText } from './runtime/numbers';

/** A character for private use, which stands between the arguments of a call. */
const SEPARATOR = '\uf8fe';

/** Answers the calls of a Python program's extension functions as they were answered in the build. */
export class RecordedCalls {
  readonly processor?: string;
  private readonly names: string[];
  /** The answers to each call, in turn, by the function and the strings of its arguments. */
  private readonly answers = new Map<string, BuildFunctions['calls'][string][number]['answer'][]>();

  constructor(functions: BuildFunctions | undefined) {
    this.processor = functions?.processor;
    this.names = Object.keys(functions?.calls ?? {});
    for (const [name, calls] of Object.entries(functions?.calls ?? {})) {
      for (const { args, answer } of calls) {
        const call = [name, ...args.map(toText)].join(SEPARATOR);
        const known = this.answers.get(call) ?? [];
        this.answers.set(call, known);
        known.push(answer);
      }
    }
  }

  get hasAny(): boolean {
    return this.names.length > 0;
  }

  definitions(): [string, FunctionDefinition][] {
    const [call, answer] = ['call', 'answer'].map((name) => `$${ours(name)}`);
    const value = `substring(${answer}, 2)`;
    const branches = { s: value, n: `number(${value})`, b: `${value} = 'true'` };
    const typed = Object.entries(branches).map(
      ([kind, each]) => `if (starts-with(${answer}, '${kind}')) then ${each} else `,
    );
    return this.names.map((name) => [
      name,
      {
        result: 'any',
        parameters: ['any'],
        arity: [0, Infinity],
        hasEffects: true,
        write(_, ...args) {
          const key = [stringLiteral(name), ...args.map((arg) => arg.asString())].join(` || '${SEPARATOR}' || `);
          const asked = lookUp('recordedCall', call as string, `string(${dbg('turn')}(${call}, position()))`);
          return `(let ${call} := ${key}, ${answer} := string(${asked}) return ${typed.join('')}error(QName('${ERR}', 'XTDE1425'), ${value}))`;
        },
      },
    ]);
  }

  /** The first letter of the answer's type and then its text, or `x` and why there is none. An inspection has turn 0. */
  answerTo(call: string, turn: number): string {
    const all = this.answers.get(call) ?? [];
    const answer = turn === 0 && new Set(all).size === 1 ? all[0] : all[turn - 1];
    if (answer !== undefined && answer !== null) return (typeof answer).charAt(0) + answer;
    const cause =
      answer === null
        ? 'gave nodes or raised an error, which is not recorded'
        : 'was not called so in the build, and does not run again';
    return `xThe Python function ${localNameOf(call.split(SEPARATOR)[0] as string)}() ${cause}`;
  }
}
