package xsltdap;

import java.util.Arrays;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.value.Cardinality;
import net.sf.saxon.value.Closure;
import net.sf.saxon.value.SingletonClosure;

/**
 * The code that gives a value. That is an expression, except in a lazy value of Saxon 12.0 to 12.3, which keeps only the
 * evaluator that Saxon has made from the expression.
 */
final class Computation {
  interface Code {
    SequenceIterator iterate(XPathContext context) throws XPathException;
  }

  final Code code;
  final boolean givesOneItemAtMost;

  /** Null where there is only an evaluator. */
  private final Expression expression;

  private Computation(Code code, boolean givesOneItemAtMost, Expression expression) {
    this.code = code;
    this.givesOneItemAtMost = givesOneItemAtMost;
    this.expression = expression;
  }

  static Computation of(Expression expression) {
    return new Computation(expression::iterate, !Cardinality.allowsMany(expression.getCardinality()), expression);
  }

  static Computation of(Closure closure) {
    boolean keepsExpression = Arrays.stream(Closure.class.getDeclaredFields()).anyMatch(field -> field.getName().equals("expression"));
    if (keepsExpression) return of((Expression) Progress.field(Closure.class, "expression", closure));
    Object evaluator = Progress.field(Closure.class, "inputEvaluator", closure);
    return new Computation(context -> iterate(evaluator, context), closure instanceof SingletonClosure, null);
  }

  /** Whether the code may go through a range of integers, which can take hours without passing a probe. */
  boolean mayLoopUnseen() {
    return expression == null || ExpressionTool.contains(expression, false, Computation::isIntegers);
  }

  /** A range is also known by its type where Saxon has made it a literal, or a variable holds it. */
  private static boolean isIntegers(Expression part) {
    return Cardinality.allowsMany(part.getCardinality()) && part.getItemType() == BuiltInAtomicType.INTEGER;
  }

  /** Calls the evaluator by reflection, because Saxon 10 and 11 do not have its interface. */
  private static SequenceIterator iterate(Object evaluator, XPathContext context) throws XPathException {
    try {
      Class<?> type = Class.forName("net.sf.saxon.expr.elab.PullEvaluator");
      return (SequenceIterator) type.getMethod("iterate", XPathContext.class).invoke(evaluator, context);
    } catch (ReflectiveOperationException failed) {
      Throwable cause = failed.getCause();
      if (cause instanceof XPathException) throw (XPathException) cause;
      if (cause instanceof RuntimeException) throw (RuntimeException) cause;
      if (cause instanceof Error) throw (Error) cause;
      throw new Muted.NotEvaluated("this version of Saxon does not tell how to compute it");
    }
  }
}
