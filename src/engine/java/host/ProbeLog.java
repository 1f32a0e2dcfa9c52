package xsltdap;

/** Notes when each probe is passed, for the profiler and coverage. */
final class ProbeLog {
  private final Link link;
  private final double[] events = new double[3 << 14];
  private int length;
  private long origin = System.nanoTime();
  private long pausedAt;

  ProbeLog(Link link) {
    this.link = link;
  }

  void add(int probe, long depth) {
    events[length++] = probe;
    events[length++] = depth;
    events[length++] = (System.nanoTime() - origin) / 1000.0;
    if (length < events.length) return;
    pause();
    resume();
  }

  /** Sends the events recorded so far, and stops the clock. */
  void pause() {
    pausedAt = System.nanoTime();
    if (length > 0) link.send("recorded", "events", Numbers.pack(events, length));
    length = 0;
  }

  void resume() {
    origin += System.nanoTime() - pausedAt;
  }
}
