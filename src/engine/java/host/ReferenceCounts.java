package xsltdap;

import java.lang.reflect.Field;
import java.util.List;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.instruct.Block;

/**
 * Counts a variable's references again where a probe kept Saxon from doing so. Inlining a variable makes Saxon forget
 * the references to earlier ones, and a variable with none is computed at once. Saxon counts again for the variable
 * directly before the inlined one, but not if a probe stands between them.
 */
final class ReferenceCounts {
  static void restore(List<LayerExpression> layers) {
    for (LayerExpression layer : layers) {
      LetExpression before = layer.hasInlinedVariable() ? variableBefore(layer) : null;
      if (before != null && before.getNominalReferenceCount() <= 1) countAgain(before);
    }
  }

  /**
   * Finds the variable directly before this layer's, or null. The tree must hold, in order: that variable, its layer,
   * one probe, and then this layer, in a variable of its own or in a probe.
   */
  private static LetExpression variableBefore(LayerExpression layer) {
    Expression holder = layer.getParentExpression();
    Expression block = holder == null ? null : holder.getParentExpression();
    boolean isJoined = holder instanceof ProbeExpression && block instanceof ProbeExpression;
    if (isJoined) {
      holder = block;
      block = block.getParentExpression();
    }
    if (!(block instanceof Block) || ((Block) block).getOperanda().length < 2) return null;
    if (((Block) block).getOperanda()[isJoined ? 0 : 1].getChildExpression() != holder) return null;
    Expression outer = block.getParentExpression();
    if (!(outer instanceof LetExpression) || !(((LetExpression) outer).getSequence() instanceof LayerExpression)) return null;
    Expression variable = outer.getParentExpression();
    return variable instanceof LetExpression && ((LetExpression) variable).getAction() == outer ? (LetExpression) variable : null;
  }

  private static void countAgain(LetExpression variable) {
    try {
      if (field("needsEagerEvaluation").getBoolean(variable)) return;
      variable.rebuildReferenceList(false);
      // With no evaluator, Saxon chooses one again, now from the new count.
      field("evaluator").set(variable, null);
    } catch (ReflectiveOperationException unknownVersion) {
      throw new IllegalStateException("This version of Saxon is not supported: " + unknownVersion);
    }
  }

  private static Field field(String name) throws NoSuchFieldException {
    Field field = LetExpression.class.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
