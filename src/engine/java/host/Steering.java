package xsltdap;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Says at which probes the run pauses; see Steering in ../../engine.ts. */
final class Steering {
  private final BitSet armed;
  /** The number of the guard of each guarded probe. */
  private final Map<Integer, String> guards;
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
    guards = message.containsKey("probes") ? new HashMap<>() : previous.guards;
    String[] guarded = message.getOrDefault("guarded", "").split(",");
    for (int i = 1; i < guarded.length; i += 2) guards.put(Integer.valueOf(guarded[i - 1]), guarded[i]);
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

  /** The number of the probe's guard, or null. */
  String guardOf(int probe) {
    return guards.get(probe);
  }

  /** Whether the run pauses at this moment, whichever probe it is. */
  boolean pausesAt(long depth, long tick, long offset) {
    return everywhere || isWithin(depth, maxDepth) || (tick == atTick && offset == atOffset && depth == atDepth);
  }

  boolean keepsInTrail(long depth) {
    return trailDepth < 0 || isWithin(depth, trailDepth);
  }

  private static boolean isWithin(long depth, long maxDepth) {
    return depth <= maxDepth && (Gate.strandOf(depth) == 0 || Gate.strandOf(depth) == Gate.strandOf(maxDepth));
  }
}
