const BATCH = 3 * 2 ** 14;

/** Notes when each probe is passed, for the profiler and coverage. */
export class ProbeLog {
  private readonly events = new Float64Array(BATCH);
  private length = 0;
  private origin = performance.now();
  private pausedAt = 0;

  constructor(private readonly send: (events: Float64Array) => void) {}

  add(probe: number, depth: number): void {
    this.events[this.length++] = probe;
    this.events[this.length++] = depth;
    this.events[this.length++] = (performance.now() - this.origin) * 1000;
    if (this.length < BATCH) return;
    this.pause();
    this.resume();
  }

  /** Sends the events so far, and stops the clock. */
  pause(): void {
    this.pausedAt = performance.now();
    if (this.length > 0) this.send(this.events.slice(0, this.length));
    this.length = 0;
  }

  resume(): void {
    this.origin += performance.now() - this.pausedAt;
  }
}
