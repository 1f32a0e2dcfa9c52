import { Problem } from '../../problem';
import type { Argument, Compute } from '../computations';
import type { Moment } from '../engine';
import type { Gate } from './gate';
import type { PauseCommand } from './messages';
import type { ProbeLog } from './probe-log';
import type { SaxonJs } from './saxon-js';
import { listen, ResourceError, report, requestResource } from './worker-link';

/** Installs the functions that runtime.xsl describes. Returns a function that blocks until the run is given up. */
export function installHostFunctions(
  saxon: SaxonJs,
  gate: Gate,
  recorder: ProbeLog | undefined,
  compute: Compute,
): () => never {
  const code = new Map<string, unknown>();
  const values = new Map<string, unknown>();
  const answers = new Map<string, string | undefined>();
  const turns = new Map<string, number>();
  let caller: unknown;
  let isAborted = false;
  let rulesTried = 0;
  let notes = 0;
  /** A pause that is not reported until its guard has been tested. */
  let guarded: { moment: Moment; guard: unknown; verdict?: unknown } | undefined;
  // The stylesheet can catch this error, but its next probe throws it again.
  const abort = (): never => {
    throw new saxon.XError('The run was given up', 'FOER0000');
  };

  const call = (name: string, argument: string): string | undefined => {
    try {
      return requestResource({ kind: 'call', name, argument });
    } catch (error) {
      throw error instanceof ResourceError ? new saxon.XError(error.message, error.code ?? 'FOER0000') : error;
    }
  };

  Object.assign(globalThis, {
    xsltDapHit(id: number, depth: number, firstProbe = 0): true | undefined {
      if (isAborted) abort();
      const probe = firstProbe + id;
      caller = undefined;
      const moment = gate.pass(probe, depth);
      if (!moment) return undefined;
      gate.isMuted = true;
      recorder?.pause();
      const guard = code.get(`guard${gate.guard}`);
      if (guard) guarded = { moment, guard };
      else report({ kind: 'paused', moment, strands: gate.takeNewStrands() });
      return true;
    },

    xsltDapNext(): string | undefined {
      if (isAborted) abort();
      const replies = [guarded?.verdict].flat().filter((each) => typeof each === 'string');
      const passes = (guarded?.verdict === false || replies.length > 0) && !gate.hasNews;
      if (guarded && !passes) report({ kind: 'paused', moment: guarded.moment, strands: [] });
      else if (guarded && replies.length > 0) report({ kind: 'passed', moment: guarded.moment, replies });
      guarded = undefined;
      const command = passes ? { kind: 'resume' } : listen<PauseCommand>();
      gate.requestsHeard++;
      if (typeof command === 'string') return command;
      isAborted = command.kind === 'abort';
      if (isAborted) abort();
      values.clear();
      caller = undefined;
      gate.isMuted = false;
      recorder?.resume();
      return undefined;
    },

    xsltDapReply(reply: string): void {
      report({ kind: 'answered', reply, strands: gate.takeNewStrands(), disturbed: gate.takeDisturbed() });
    },

    xsltDapKeep(key: string, box: unknown): void {
      if (key === 'caller') caller = box;
      else if (key === 'verdict' && guarded) guarded.verdict = box;
      else (key.startsWith('value') ? values : code).set(key, box);
    },

    xsltDapNote(box: unknown): void {
      code.set(`origin${notes++}`, box);
    },

    xsltDapKept(key: string): unknown {
      if (key === 'guard') return guarded?.guard;
      if (key !== 'caller') return values.get(key) ?? code.get(key);
      const box = caller;
      caller = undefined;
      return box;
    },

    xsltDapCall: call,

    /** Like `xsltDapCall`, for services whose answers never change. It keeps them, to spare a loop its round trips. */
    xsltDapLookUp(name: string, ...args: string[]): string | undefined {
      const argument = args.join('\0');
      const key = `${name}\0${argument}`;
      if (!answers.has(key)) answers.set(key, call(name, argument));
      return answers.get(key);
    },

    xsltDapCompute(name: string, ...args: Argument[]): unknown {
      try {
        return compute(name, args);
      } catch (error) {
        throw error instanceof Problem ? new saxon.XError(error.message, error.code as string) : error;
      }
    },

    xsltDapDraw: (seed: string): unknown => compute('random', [seed]),

    xsltDapTurn(key: string): number {
      if (!gate.isMuted) return turns.set(key, (turns.get(key) ?? 0) + 1).get(key) as number;
      gate.swallowEffect();
      return 0;
    },
    xsltDapUse: (): undefined => undefined,

    xsltDapIsFirstRule: (): boolean => !gate.isMuted && rulesTried++ === 0,

    xsltDapWrite(uri: string, text: string, encoding: string): void {
      if (!gate.isMuted) report({ kind: 'effect', effect: { kind: 'document', uri, text, encoding } });
    },
  });

  return () => {
    if (!isAborted) listen<PauseCommand>();
    isAborted = true;
    return abort();
  };
}
