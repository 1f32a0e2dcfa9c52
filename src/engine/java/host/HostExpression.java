package xsltdap;

import java.util.ArrayList;
import java.util.List;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.trace.ExpressionPresenter;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.AnyItemType;
import net.sf.saxon.type.ItemType;

/** The base of our expressions in Saxon's tree. It has no property that changes how its neighbours are optimised. */
abstract class HostExpression extends Expression {
  private final List<Operand> operands = new ArrayList<>(2);

  /** A new expression of the same kind, without operands. */
  abstract HostExpression emptyCopy(RebindingMap rebindings);

  /** Adds an operand, and returns its index. */
  final int addOperand(Expression child) {
    operands.add(new Operand(this, child, OperandRole.NAVIGATE));
    return operands.size() - 1;
  }

  final int operandCount() {
    return operands.size();
  }

  final Expression operand(int index) {
    return operands.get(index).getChildExpression();
  }

  /** Evaluates the first operand, which is always a layer or a call record. */
  final Layer layer(XPathContext context) throws XPathException {
    return Layer.of(operand(0).evaluateItem(context));
  }

  static String textOf(Expression literal) {
    try {
      return literal.evaluateItem(null).getStringValue();
    } catch (XPathException notLiteral) {
      throw new IllegalArgumentException(notLiteral);
    }
  }

  @Override
  public Iterable<Operand> operands() {
    return operands;
  }

  @Override
  public Expression copy(RebindingMap rebindings) {
    HostExpression copy = emptyCopy(rebindings);
    for (Operand operand : operands) copy.addOperand(operand.getChildExpression().copy(rebindings));
    ExpressionTool.copyLocationInfo(this, copy);
    return copy;
  }

  @Override
  public int getImplementationMethod() {
    return EVALUATE_METHOD;
  }

  @Override
  public ItemType getItemType() {
    return AnyItemType.getInstance();
  }

  @Override
  protected int computeCardinality() {
    return StaticProperty.EXACTLY_ONE;
  }

  @Override
  protected int computeSpecialProperties() {
    return StaticProperty.NO_NODES_NEWLY_CREATED;
  }

  /** Has Saxon 12 and later compute this expression at once. Earlier versions lack the method, and do so for any single item. */
  public boolean supportsLazyEvaluation() {
    return false;
  }

  @Override
  public void export(ExpressionPresenter out) throws XPathException {
    out.startElement(getClass().getSimpleName(), this);
    for (Operand operand : operands) operand.getChildExpression().export(out);
    out.endElement();
  }
}
