package xsltdap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import net.sf.saxon.expr.XPathContext;

/** Decides whether a probe pauses. It counts moments as ../../saxonjs/gate.ts does; both answer test/gate/vectors.txt. */
final class Gate {
  /** With the next five: the bits of ProbeFlag in ../../engine.ts. */
  static final int MESSAGE = 1;
  static final int EFFECT = 2;
  static final int EXTENSION = 4;
  private static final int IN_MESSAGE = 8;
  private static final int ASSERTION = 16;
  private static final int DELEGATES = 32;

  private static final int STRAND_BITS = 20;
  private static final int MAX_FRAMES = 100_000;
  /** Tail calls take no stack, so stylesheets use them as loops. The limit is about what STRAND_BITS can count. */
  private static final int MAX_TAIL_CALLS = 1_000_000;
  /** The most frames that the JVM puts in a stack trace. A full trace means that the calls are not tail calls. */
  private static final int DEEP_STACK = 1024;

  final Trail trail = new Trail();
  final Muted muted = new Muted();
  boolean isMuted;
  /** The number of the guard that decides whether the latest moment pauses, or null. */
  String guard;

  private final Link link;
  /** The moments of the xsl:message instructions under way, innermost first, each as probe, depth, tick and offset. */
  private final Deque<double[]> messages = new ArrayDeque<>();
  private final List<Integer> newStrands = new ArrayList<>();
  private volatile Steering steering;
  private ProbeLog recorder;
  private final StringBuilder flags = new StringBuilder();
  private long tick;
  /** The strand whose latest probe has the flag DELEGATES, or -1. */
  private int delegating = -1;
  private long maxFrames = MAX_FRAMES;
  private long[] strandTicks = new long[0];
  /** For each strand, how many probes it has passed at its latest tick; 0 if it has not begun. */
  private long[] strandOffsets = new long[0];

  Gate(Link link) {
    this.link = link;
  }

  static int strandOf(long depth) {
    return (int) (depth >> STRAND_BITS);
  }

  static long framesOf(long depth) {
    return depth & ((1 << STRAND_BITS) - 1);
  }

  /** Starts the run. {@code flags} has one character for each probe, which holds its ProbeFlag bits. */
  void begin(String flags, boolean records, boolean checksAssertions) {
    addProbes(0, flags, checksAssertions);
    if (records) recorder = new ProbeLog(link);
  }

  void addProbes(int firstProbe, String added, boolean checksAssertions) {
    flags.setLength(Math.max(flags.length(), firstProbe + added.length()));
    for (int i = 0; i < added.length(); i++) {
      // An xsl:assert that is not checked never sends a message, and so must not lend its place to another's.
      boolean isSilent = (added.charAt(i) & ASSERTION) != 0 && !checksAssertions;
      flags.setCharAt(firstProbe + i, (char) (added.charAt(i) & (isSilent ? ~MESSAGE : ~0)));
    }
  }

  void end() {
    link.checkAlive();
    if (recorder != null) {
      recorder.add(-1, 0);
      recorder.pause();
    }
    link.send("lastTrail", "moments", trail.all());
  }

  void steer(Wire.Message message) {
    steering = new Steering(message, steering);
  }

  /** Notes that a probe is passed, and returns whether the run is to pause there. */
  boolean pass(int probe, long depth, XPathContext context) {
    link.checkAlive();
    if (isMuted) {
      // A breakpoint counts as an effect: in code that runs only once, the run would never get to stop at it.
      muted.pass(flags.charAt(probe) | (steering.isArmed(probe) ? EFFECT : 0), depth, context);
      return false;
    }
    long offset = strandOf(depth) == 0 ? 0 : countInStrand(strandOf(depth));
    if (offset == 0) tick++;
    trail.add(probe, depth, tick, offset, steering.keepsInTrail(depth));
    if (recorder != null) recorder.add(probe, depth);
    if (!messages.isEmpty()) forgetSilentMessages(probe, depth);
    if ((flags.charAt(probe) & MESSAGE) != 0) messages.push(new double[] {probe, depth, tick, offset});
    if ((flags.charAt(probe) & DELEGATES) != 0) delegating = strandOf(depth);
    else if (delegating == strandOf(depth)) delegating = -1;
    Steering now = steering;
    boolean pauses = now.pausesAt(depth, tick, offset) || (framesOf(depth) > maxFrames && seemsEndless());
    if (!pauses && !now.isArmed(probe)) return false;
    guard = pauses || offset > 0 || !newStrands.isEmpty() ? null : now.guardOf(probe);
    return true;
  }

  /** Whether the node that a built-in rule takes now was handed on by a rule of the user's. */
  boolean takeDelegation() {
    boolean isDelegated = delegating >= 0;
    delegating = -1;
    return isDelegated;
  }

  void mute() {
    isMuted = true;
    if (recorder != null) recorder.pause();
  }

  void unmute() {
    isMuted = false;
    if (recorder != null) recorder.resume();
  }

  /** Removes and returns the moment of the innermost xsl:message under way; null if there is none with a probe. */
  byte[] takeMessageMoment() {
    return messages.isEmpty() ? null : Numbers.pack(messages.pop());
  }

  byte[] takeNewStrands() {
    double[] strands = new double[newStrands.size()];
    for (int i = 0; i < strands.length; i++) strands[i] = newStrands.get(i);
    newStrands.clear();
    return Numbers.pack(strands);
  }

  /** Drops the instructions that have ended without a message, such as an xsl:assert that holds. */
  private void forgetSilentMessages(int probe, long depth) {
    boolean isInside = (flags.charAt(probe) & IN_MESSAGE) != 0;
    for (double[] message; (message = messages.peek()) != null; messages.pop()) {
      boolean isOver = depth < message[1] || (depth == message[1] && (!isInside || probe <= message[0]));
      if (!isOver || strandOf((long) message[1]) != strandOf(depth)) return;
    }
  }

  private boolean seemsEndless() {
    if (maxFrames == MAX_TAIL_CALLS || new Throwable().getStackTrace().length >= DEEP_STACK) return true;
    maxFrames = MAX_TAIL_CALLS;
    return false;
  }

  private long countInStrand(int strand) {
    if (strand >= strandTicks.length) {
      strandTicks = Arrays.copyOf(strandTicks, 2 * strand);
      strandOffsets = Arrays.copyOf(strandOffsets, 2 * strand);
    }
    if (strandOffsets[strand] == 0) newStrands.add(strand);
    strandOffsets[strand] = strandTicks[strand] == tick ? strandOffsets[strand] + 1 : 1;
    strandTicks[strand] = tick;
    return strandOffsets[strand];
  }
}
