import { threadId } from 'node:worker_threads';

// Two runs can be alive at once, such as a replay and the run that it replaces. They take turns at the pipes, by a
// shared number that names the thread whose turn it is.

const FREE = -1;
const CLOSED = -2;

export function createTurn(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(FREE);
}

/** Waits for this thread's turn. Returns false if the pipes are closed. */
export function takeTurn(turn: Int32Array): boolean {
  for (;;) {
    const holder = Atomics.compareExchange(turn, 0, FREE, threadId);
    if (holder === FREE || holder === CLOSED) return holder === FREE;
    Atomics.wait(turn, 0, holder);
  }
}

/** Ends a thread's turn. It is also called on behalf of a killed thread, which may have died in its turn. */
export function giveUpTurn(turn: Int32Array, thread = threadId): void {
  Atomics.compareExchange(turn, 0, thread, FREE);
  Atomics.notify(turn, 0);
}

/** Lets no thread take a turn any more. It fails, and returns false, while it is some thread's turn. */
export function closeTurns(turn: Int32Array): boolean {
  const isClosed = Atomics.compareExchange(turn, 0, FREE, CLOSED) === FREE;
  Atomics.notify(turn, 0);
  return isClosed;
}
