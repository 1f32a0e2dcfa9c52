import type { Compiled, RunSetup } from '../engine/engine';

/** A large source takes this long to load at most, before the run reaches its first part. */
const FIRST_PART_MS = 60_000;

/**
 * Runs unseen, past every mark and gap, and gives the parts that were reached. It is only a forecast, so it gives up
 * once nothing new has come for `patience` milliseconds: the stylesheet may well never end.
 */
export function rehearse(
  compiled: Compiled,
  setup: RunSetup,
  patience: number,
  signal: AbortSignal,
): Promise<number[]> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const parts: number[] = [];
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      void run.kill().then(() => (signal.aborted ? reject(signal.reason) : resolve(parts)));
    };
    let timer = setTimeout(finish, FIRST_PART_MS);
    const reached = (part: number): void => {
      parts.push(part);
      clearTimeout(timer);
      timer = setTimeout(finish, patience);
    };
    const ignore = (): void => undefined;
    const listener = { reached, paused: finish, ended: finish, answered: ignore, effect: ignore, recorded: ignore };
    const run = compiled.start({ ...setup, passesGaps: true }, { probes: [] }, listener);
    signal.addEventListener('abort', finish);
  });
}
