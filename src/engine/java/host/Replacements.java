package xsltdap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.functions.IntegratedFunctionCall;

/**
 * Turns calls of host functions into our own expressions. Saxon first offers a call for rewriting before its variable
 * references are bound, so the replacement may have to wait.
 */
final class Replacements {
  private final List<Runnable> postponed = new ArrayList<>();

  /** Returns the replacement for a call, or null if its variable references are not bound yet. */
  Expression offer(Expression[] arguments, Function<Expression[], Expression> replacement) {
    if (areBound(arguments)) return replacement.apply(arguments);
    Expression call = arguments[0].getParentExpression();
    if (call instanceof IntegratedFunctionCall) postponed.add(() -> replace((IntegratedFunctionCall) call, replacement));
    return null;
  }

  /** After the compile, replaces the calls that Saxon did not offer a second time, as in attribute sets. */
  void finish() {
    for (Runnable task : postponed) task.run();
    postponed.clear();
  }

  private static void replace(IntegratedFunctionCall call, Function<Expression[], Expression> replacement) {
    Expression parent = call.getParentExpression();
    Operand place = parent == null ? null : ExpressionTool.findOperand(parent, call);
    if (place == null || !areBound(call.getArguments())) return;
    Expression own = replacement.apply(call.getArguments());
    ExpressionTool.copyLocationInfo(call, own);
    place.setChildExpression(own);
  }

  private static boolean areBound(Expression[] arguments) {
    for (Expression argument : arguments) {
      if (argument instanceof VariableReference && ((VariableReference) argument).getBinding() == null) return false;
    }
    return true;
  }
}
