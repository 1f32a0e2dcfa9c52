package xsltdap;

import net.sf.saxon.event.Outputter;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.Block;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.iter.EmptyIterator;
import net.sf.saxon.type.ErrorType;
import net.sf.saxon.type.ItemType;

/** A probe: the call xsltDapProbe(layer, id). Its type is the empty sequence, so it changes no type around it. */
final class ProbeExpression extends HostExpression {
  private final Pause pause;
  private final int id;

  ProbeExpression(Pause pause, Expression[] args) {
    this(pause, pause.firstProbe + Integer.parseInt(textOf(args[1])));
    addOperand(args[0]);
  }

  private ProbeExpression(Pause pause, int id) {
    this.pause = pause;
    this.id = id;
  }

  @Override
  HostExpression emptyCopy(RebindingMap rebindings) {
    return new ProbeExpression(pause, id);
  }

  /**
   * Joins this probe to one directly before it, as a further operand. Saxon would type two empty sequences in a row as
   * an optional item.
   */
  @Override
  public Expression simplify() throws XPathException {
    Expression previous = null;
    if (getParentExpression() instanceof Block) {
      for (Operand sibling : getParentExpression().operands()) {
        if (sibling.getChildExpression() == this && previous instanceof ProbeExpression) {
          Expression nothing = Literal.makeEmptySequence();
          ExpressionTool.copyLocationInfo(this, nothing);
          ((ProbeExpression) previous).addOperand(super.simplify());
          previous.resetLocalStaticProperties();
          return nothing;
        }
        if (!Literal.isEmptySequence(sibling.getChildExpression())) previous = sibling.getChildExpression();
      }
    }
    return super.simplify();
  }

  @Override
  public Item evaluateItem(XPathContext context) throws XPathException {
    pause.atProbe(id, layer(context), context);
    for (int i = 1; i < operandCount(); i++) operand(i).evaluateItem(context);
    return null;
  }

  @Override
  public SequenceIterator iterate(XPathContext context) throws XPathException {
    evaluateItem(context);
    return EmptyIterator.getInstance();
  }

  @Override
  public void process(Outputter output, XPathContext context) throws XPathException {
    evaluateItem(context);
  }

  @Override
  public int getImplementationMethod() {
    return EVALUATE_METHOD | ITERATE_METHOD | PROCESS_METHOD;
  }

  @Override
  public ItemType getItemType() {
    return ErrorType.getInstance();
  }

  @Override
  protected int computeCardinality() {
    return StaticProperty.EMPTY;
  }

  @Override
  public boolean isLiftable(boolean forStreaming) {
    return false;
  }
}
