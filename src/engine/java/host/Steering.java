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
  Steering(Wire.Message message, Steering previous) {
    armed = message.containsKey("probes") ? new BitSet() : previous.armed;
    for (String probe : message.getOrDefault("probes", "").split(",")) {
      if (!probe.isEmpty()) armed.set(Integer.parseInt(probe));
    }
    everywhere = message.isSet("everywhere");
    maxDepth = Long.parseLong(message.getOrDefault("maxDepth", "-1"));
    atTick = Long.parseLong(message.getOrDefault("tick", "-1"));
    atDepth = Long.parseLong(message.getOrDefault("depth", "-1"));
    atOffset = Long.parseLong(message.getOrDefault("offset", "-1"));
    trailDepth = Long.parseLong(message.getOrDefault("trailDepth", "-1"));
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
