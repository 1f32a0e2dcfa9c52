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
  /** The second of a pair of probes, while the run is paused at the first. */
  let following: { probe: number; depth: number } | undefined;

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

  const pausesAt = (probe: number, depth: number, takesGuard: boolean): boolean => {
    const moment = gate.pass(probe, depth);
    if (!moment) return false;
    gate.isMuted = true;
    recorder?.pause();
    const guard = takesGuard && code.get(`guard${gate.guard}`);
    if (guard) guarded = { moment, guard };
    else report({ kind: 'paused', moment, strands: gate.takeNewStrands() });
    return true;
  };

  /** Whether the guard that has just been tested lets the run go on. If not, this reports the pause. */
  const passesGuard = (): boolean => {
    if (!guarded) return false;
    const { moment, verdict } = guarded;
    guarded = undefined;
    const replies = [verdict].flat().filter((each) => typeof each === 'string');
    const passes = (verdict === false || replies.length > 0) && !gate.hasNews;
    if (!passes) report({ kind: 'paused', moment, strands: [] });
    else if (replies.length > 0) report({ kind: 'passed', moment, replies });
    return passes;
  };

  const nextRequest = (): string | undefined => {
    if (isAborted) abort();
    const command = passesGuard() ? { kind: 'resume' } : listen<PauseCommand>();
    gate.requestsHeard++;
    if (typeof command === 'string') return command;
    isAborted = command.kind === 'abort';
    if (isAborted) abort();
    values.clear();
    caller = undefined;
    gate.isMuted = false;
    recorder?.resume();
    const next = following;
    following = undefined;
    // The run is still in dbg:break, which is past the point where it tests a guard.
    return next && pausesAt(next.probe, next.depth, false) ? nextRequest() : undefined;
  };

  Object.assign(globalThis, {
    xsltDapHit(id: number, depth: number, firstProbe = 0, next?: number): true | undefined {
      if (isAborted) abort();
      caller = undefined;
      if (!pausesAt(firstProbe + id, depth, true))
        return (next !== undefined && pausesAt(next, depth, true)) || undefined;
      if (next !== undefined) following = { probe: next, depth };
      return true;
    },

    xsltDapNext: nextRequest,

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
