import { threadId } from 'node:worker_threads';

// Two runs can be alive at once, such as a replay and the run that it replaces. They take turns at the pipes, by a
// shared number that names the thread whose turn it is.

const FREE = -1;
const CLOSED = -2;

export function createTurn(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(FREE);
}

/** Waits for it. False if the pipes are closed. */
export function takeTurn(turn: Int32Array): boolean {
  for (;;) {
    const holder = Atomics.compareExchange(turn, 0, FREE, threadId);
    if (holder === FREE || holder === CLOSED) return holder === FREE;
    Atomics.wait(turn, 0, holder);
  }
}

/** Also for another thread, which was ended perhaps in its turn. */
export function giveUpTurn(turn: Int32Array, thread = threadId): void {
  Atomics.compareExchange(turn, 0, thread, FREE);
  Atomics.notify(turn, 0);
}

/** False while it is some thread's turn. */
export function closeTurns(turn: Int32Array): boolean {
  const isClosed = Atomics.compareExchange(turn, 0, FREE, CLOSED) === FREE;
  Atomics.notify(turn, 0);
  return isClosed;
}
