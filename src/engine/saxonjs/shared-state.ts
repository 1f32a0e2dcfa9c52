import { MAX_FRAMES, type Moment, type Steering, TRAIL_LENGTH } from '../engine';

/** Memory that both threads see, so that steering reaches a running worker and its trail outlives it. */
export interface SharedState {
  /** For each probe 0, `ARMED`, or `GUARDED` plus the number of its guard. */
  armed: Uint32Array;
  control: Float64Array;
  /** A ring of moments, four numbers each. */
  trail: Float64Array;
}

export const ARMED = 1;
export const GUARDED = 2;

/** Indexes into `control`. */
export const EVERYWHERE = 0;
export const MAX_DEPTH = 1;
export const AT_TICK = 2;
export const AT_DEPTH = 3;
export const AT_OFFSET = 4;
export const AT_PASS = 5;
export const TRAIL_DEPTH = 6;
export const FRAMES = 7;
export const PASSED = 8;

const unarmed = (probeCount: number): Uint32Array => new Uint32Array(new SharedArrayBuffer(4 * probeCount));

export function createSharedState(probeCount: number): SharedState {
  const numbers = (count: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * count));
  return {
    armed: unarmed(probeCount),
    control: numbers(9),
    trail: numbers(4 * TRAIL_LENGTH),
  };
}

/** Replaces `armed` if it is too short. The worker must be waiting, and be sent the new one. */
export function makeRoom(shared: SharedState, probeCount: number): void {
  if (shared.armed.length < probeCount) shared.armed = unarmed(probeCount);
}

export function writeSteering({ armed, control }: SharedState, steering: Steering): void {
  // The array is built aside and copied in at once, so that a probe that stays armed is never seen disarmed.
  const next = new Uint32Array(armed.length);
  for (const probe of steering.probes) next[probe] = ARMED;
  for (const { probe, guard } of steering.guarded ?? []) next[probe] = GUARDED + guard;
  armed.set(next);
  const { everywhere, maxDepth = -1, at, trailDepth = -1, maxFrames = MAX_FRAMES } = steering;
  control.set([
    everywhere ? 1 : 0,
    maxDepth,
    at?.tick ?? -1,
    at?.depth ?? -1,
    at?.offset ?? -1,
    at?.pass ?? -1,
    trailDepth,
    maxFrames,
  ]);
}

export function readTrail({ control, trail }: SharedState): Moment[] {
  const passed = control[PASSED] as number;
  const moments: Moment[] = [];
  for (let index = Math.max(0, passed - TRAIL_LENGTH); index < passed; index++) {
    const at = 4 * (index % TRAIL_LENGTH);
    moments.push({ probe: trail[at], depth: trail[at + 1], tick: trail[at + 2], offset: trail[at + 3] } as Moment);
  }
  return moments;
}
