package xsltdap;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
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

  /** Matches the names of the classes that an evaluator is put together from. */
  private static final Pattern EVALUATOR_PART = Pattern.compile("net\\.sf\\.saxon\\..*(Evaluator|Elaborator|\\$\\$Lambda).*");

  final Code code;
  final boolean givesOneItemAtMost;
  /** The expression or the evaluator. */
  private final Object root;

  private Computation(Object root, Code code, boolean givesOneItemAtMost) {
    this.root = root;
    this.code = code;
    this.givesOneItemAtMost = givesOneItemAtMost;
  }

  static Computation of(Expression expression) {
    return new Computation(expression, expression::iterate, !Cardinality.allowsMany(expression.getCardinality()));
  }

  static Computation of(Closure closure) {
    boolean keepsExpression = Arrays.stream(Closure.class.getDeclaredFields()).anyMatch(field -> field.getName().equals("expression"));
    if (keepsExpression) return of((Expression) Progress.field(Closure.class, "expression", closure));
    Object evaluator = Progress.field(Closure.class, "inputEvaluator", closure);
    return new Computation(evaluator, context -> iterate(evaluator, context), closure instanceof SingletonClosure);
  }

  /** Whether any expression in the code passes the test. The functions and templates that it calls are not searched. */
  boolean contains(Predicate<Expression> test) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Object> pending = new ArrayList<>(List.of(root));
    while (!pending.isEmpty()) {
      Object part = pending.remove(pending.size() - 1);
      if (part == null || !seen.add(part)) continue;
      if (!(part instanceof Expression)) pending.addAll(partsOf(part));
      else if (ExpressionTool.contains((Expression) part, false, test::test)) return true;
    }
    return false;
  }

  private static Collection<?> partsOf(Object whole) {
    if (whole instanceof Object[]) return Arrays.asList((Object[]) whole);
    if (whole instanceof Collection) return (Collection<?>) whole;
    List<Object> parts = new ArrayList<>();
    if (!EVALUATOR_PART.matcher(whole.getClass().getName()).matches()) return parts;
    for (Class<?> owner = whole.getClass(); owner != null; owner = owner.getSuperclass()) {
      if (!owner.getName().startsWith("net.sf.saxon.")) break;
      for (Field field : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) parts.add(Progress.field(owner, field.getName(), whole));
      }
    }
    return parts;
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
