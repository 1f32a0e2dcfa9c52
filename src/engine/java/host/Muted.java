package xsltdap;

import java.util.BitSet;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.GlobalVariable;

/**
 * Watches the stylesheet's code while it runs for an inspection. It notes whether that has changed the run, and cuts
 * short a value that costs too much or calls an extension function.
 */
final class Muted {
  /** Ends an inspection, with the reason. It is an Error, so that the stylesheet's own xsl:try does not catch it. */
  static final class NotEvaluated extends Error {
    NotEvaluated(String reason) {
      super("not evaluated yet: " + reason, null, false, false);
    }
  }

  private static final int DETACHED_STRAND = 1;
  /**
   * With FRAMES_PER_VALUE: the most that computing a value for display may cost. The value may have no end, which does
   * no harm to a run that never reads all of it.
   */
  private static final long PROBES_PER_VALUE = 500_000;
  private static final long FRAMES_PER_VALUE = 2000;

  /** How many probes inspections have passed, plus the effects that they have had, such as building a tree. */
  long work;

  /** Whether a call of an extension function has no effect, as in a copy, where it only recalls an answer. */
  boolean mayCallExtensions;

  private final BitSet globalStrands = new BitSet();
  private boolean enteredGlobal;
  private boolean enteredOnceOnly;
  private boolean passedEffect;
  private boolean isDisturbed;
  private int unaskedValues;
  private long workLimit;
  private long frameLimit;

  void pass(int flags, long depth, XPathContext context) {
    work++;
    int strand = Gate.strandOf(depth);
    if (strand > DETACHED_STRAND) {
      if (Gate.framesOf(depth) == 1 && context.getCurrentComponent().getActor() instanceof GlobalVariable) {
        globalStrands.set(strand);
      }
      // Globals are forgotten when the run goes on. Keys, accumulators and memo functions are not, so the run would
      // never repeat an effect in them.
      if (globalStrands.get(strand)) enteredGlobal = true;
      else enteredOnceOnly = true;
    }
    if ((flags & Gate.EFFECT) != 0) noteEffect();
    if (unaskedValues == 0) return;
    if ((flags & Gate.EXTENSION) != 0) refuseCall();
    if (frameLimit < 0) frameLimit = Gate.framesOf(depth) + FRAMES_PER_VALUE;
    if (work > workLimit || Gate.framesOf(depth) > frameLimit) throw new NotEvaluated("computing it now would take too long");
  }

  /** Cuts short a value that the run has put off, at a call that would give the run another answer. */
  void refuseCall() {
    if (unaskedValues > 0 && !mayCallExtensions) throw new NotEvaluated("computing it calls an extension function");
  }

  void noteEffect() {
    work++;
    passedEffect |= enteredOnceOnly;
  }

  /** Notes that an inspection has changed the run, which must therefore be replaced before it goes on. */
  void disturb() {
    isDisturbed = true;
  }

  /** With endValue: brackets the computing of a value that the run has put off, so that the limits apply to it. */
  void beginValue() {
    if (unaskedValues++ > 0) return;
    workLimit = work + PROBES_PER_VALUE;
    frameLimit = -1;
  }

  void endValue() {
    unaskedValues--;
  }

  /**
   * Notes that an inspection was aborted. If it had entered a global, key, accumulator or memo function, Saxon may take
   * that to be still under way, so the run must be replaced.
   */
  void noteCutShort() {
    isDisturbed |= enteredGlobal || enteredOnceOnly;
  }

  boolean takeDisturbed() {
    boolean disturbed = isDisturbed || passedEffect;
    isDisturbed = passedEffect = enteredGlobal = enteredOnceOnly = false;
    return disturbed;
  }
}
