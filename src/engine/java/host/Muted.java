package xsltdap;

import java.util.BitSet;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.GlobalVariable;

/** Watches the stylesheet's code while it runs for an inspection: whether it has marked the run, and whether it should stop. */
final class Muted {
  /** Ends an inspection. It is an Error, so that the stylesheet's own xsl:try does not take it. */
  static final class NotEvaluated extends Error {
    NotEvaluated(String reason) {
      super("not evaluated yet: " + reason, null, false, false);
    }
  }

  private static final int DETACHED_STRAND = 1;
  /** What a value that nobody typed may cost. The run may leave one alone because it has no end. */
  private static final long PROBES_PER_VALUE = 500_000;
  private static final long FRAMES_PER_VALUE = 2000;

  /** Probes passed and trees made. */
  long work;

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
      // Globals are forgotten when the run goes on. Keys, accumulators and memo functions are not.
      if (globalStrands.get(strand)) enteredGlobal = true;
      else enteredOnceOnly = true;
    }
    if ((flags & Gate.EFFECT) != 0) noteEffect();
    if (unaskedValues == 0) return;
    if ((flags & Gate.EXTENSION) != 0) throw new NotEvaluated("computing it calls an extension function");
    if (frameLimit < 0) frameLimit = Gate.framesOf(depth) + FRAMES_PER_VALUE;
    if (work > workLimit || Gate.framesOf(depth) > frameLimit) throw new NotEvaluated("computing it now would take too long");
  }

  void noteEffect() {
    work++;
    passedEffect |= enteredOnceOnly;
  }

  /** The run must be replaced before it goes on. */
  void disturb() {
    isDisturbed = true;
  }

  /** Brackets the computing of a value that the run has put off. */
  void beginValue() {
    if (unaskedValues++ > 0) return;
    workLimit = work + PROBES_PER_VALUE;
    frameLimit = -1;
  }

  void endValue() {
    unaskedValues--;
  }

  /** Saxon may still take what was cut short for being under way. */
  void noteCutShort() {
    isDisturbed |= enteredGlobal || enteredOnceOnly;
  }

  boolean takeDisturbed() {
    boolean disturbed = isDisturbed || passedEffect;
    isDisturbed = passedEffect = enteredGlobal = enteredOnceOnly = false;
    return disturbed;
  }
}
