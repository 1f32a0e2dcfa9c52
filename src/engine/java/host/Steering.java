package xsltdap;

import java.util.BitSet;

/** Says at which probes the run pauses; see Steering in ../../engine.ts. */
final class Steering {
  private final BitSet armed;
  private final boolean everywhere;
  private final long maxDepth;
  private final long atTick;
  private final long atDepth;
  private final long atOffset;
  private final long trailDepth;

  /** A message without probes keeps those of {@code previous}. */
  Steering(String[] message, Steering previous) {
    armed = message[2] == null ? previous.armed : new BitSet();
    for (String probe : message[2] == null ? new String[0] : message[2].split(",")) {
      if (!probe.isEmpty()) armed.set(Integer.parseInt(probe));
    }
    everywhere = message[3] != null;
    maxDepth = Long.parseLong(message[4]);
    atTick = Long.parseLong(message[5]);
    atDepth = Long.parseLong(message[6]);
    atOffset = Long.parseLong(message[7]);
    trailDepth = Long.parseLong(message[8]);
  }

  boolean isArmed(int probe) {
    return armed.get(probe);
  }

  boolean pausesAt(int probe, long depth, long tick, long offset) {
    return armed.get(probe)
        || everywhere
        || isWithin(depth, maxDepth)
        || (tick == atTick && offset == atOffset && depth == atDepth);
  }

  boolean keepsInTrail(long depth) {
    return trailDepth < 0 || isWithin(depth, trailDepth);
  }

  private static boolean isWithin(long depth, long maxDepth) {
    return depth <= maxDepth && (Gate.strandOf(depth) == 0 || Gate.strandOf(depth) == Gate.strandOf(maxDepth));
  }
}
