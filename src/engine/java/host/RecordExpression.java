package xsltdap;

import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;

/** Makes a call record: xsltDapRecord(layer, probe, names of the tunnel parameters that the call sets...). */
final class RecordExpression extends HostExpression {
  private final int probe;
  private final StructuredQName[] tunnelNames;

  RecordExpression(Expression[] args) {
    this(Integer.parseInt(textOf(args[1])), new StructuredQName[args.length - 2]);
    for (int i = 0; i < tunnelNames.length; i++) tunnelNames[i] = StructuredQName.fromEQName(textOf(args[i + 2]));
    addOperand(args[0]);
  }

  private RecordExpression(int probe, StructuredQName[] tunnelNames) {
    this.probe = probe;
    this.tunnelNames = tunnelNames;
  }

  @Override
  HostExpression emptyCopy(RebindingMap rebindings) {
    return new RecordExpression(probe, tunnelNames);
  }

  @Override
  public Item evaluateItem(XPathContext context) throws XPathException {
    return new Layer.Record(layer(context), probe, tunnelNames).asItem();
  }
}
