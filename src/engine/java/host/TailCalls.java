package xsltdap;

import java.util.ArrayList;
import java.util.List;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.TailCallLoop;
import net.sf.saxon.expr.instruct.Block;
import net.sf.saxon.expr.instruct.Choose;
import net.sf.saxon.expr.instruct.UserFunction;
import net.sf.saxon.style.StylesheetPackage;

/** Marks the tail calls in functions that Saxon would have found without probes. It finds none behind a probe. */
final class TailCalls {
  /** What Expression.markTailFunctionCalls gives for a call of the function itself. */
  private static final int OF_ITSELF = 2;

  static void restore(StylesheetPackage stylesheet) {
    List<UserFunction> changed = new ArrayList<>();
    for (Component component : stylesheet.getComponentIndex().values()) {
      if (!(component.getActor() instanceof UserFunction) || component.getDeclaringPackage() != stylesheet) continue;
      UserFunction function = (UserFunction) component.getActor();
      Expression body = function.getBody();
      int found = body == null || body instanceof TailCallLoop ? 0 : mark(body, function);
      if (found == 0) continue;
      function.setTailRecursive(true, found == OF_ITSELF);
      function.setBody(new TailCallLoop(function, body));
      changed.add(function);
    }
    for (UserFunction function : changed) function.computeEvaluationMode();
  }

  private static int mark(Expression expression, UserFunction function) {
    if (expression instanceof LetExpression) return mark(((LetExpression) expression).getAction(), function);
    if (expression instanceof Choose) {
      Choose choose = (Choose) expression;
      int found = 0;
      for (int i = 0; i < choose.size(); i++) found = Math.max(found, mark(choose.getAction(i), function));
      return found;
    }
    if (!(expression instanceof Block)) return expression.markTailFunctionCalls(function.getFunctionName(), function.getArity());
    Expression last = null;
    for (Operand operand : expression.operands()) {
      if (last != null && !(last instanceof ProbeExpression)) return 0;
      last = operand.getChildExpression();
    }
    return last == null ? 0 : mark(last, function);
  }
}
