package xsltdap;

import java.util.List;
import net.sf.saxon.expr.Binding;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.LocalBinding;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.DocumentInstr;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceTool;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.Cardinality;
import net.sf.saxon.value.EmptySequence;

/**
 * A call of xsltDapLayer(outer, values...) or xsltDapFrame(record, values...), which makes a layer without computing
 * any variable. A reference to an xsl:variable is even taken out of Saxon's tree, so that Saxon inlines, delays or
 * drops the variable as it would without probes.
 */
final class LayerExpression extends HostExpression {
  /** Where one value comes from: an operand, or else a variable. */
  private static final class Slot {
    int operand;
    LetExpression variable;
    boolean isTree;
  }

  /** Every LayerExpression of the compile, including Saxon's copies, for ReferenceCounts to go through. */
  private final List<LayerExpression> all;
  private final boolean startsFrame;
  private final Slot[] slots;
  /** For each value, its variable's name if it has one. */
  private final StructuredQName[] names;

  LayerExpression(List<LayerExpression> all, boolean startsFrame, Expression[] args) {
    this(all, startsFrame, new Slot[args.length - 1], new StructuredQName[args.length - 1]);
    addOperand(args[0]);
    for (int i = 0; i < slots.length; i++) {
      Expression value = args[i + 1];
      Binding binding = value instanceof VariableReference ? ((VariableReference) value).getBinding() : null;
      names[i] = binding == null ? null : binding.getVariableQName();
      slots[i] = new Slot();
      if (binding instanceof LetExpression) {
        slots[i].variable = (LetExpression) binding;
        slots[i].isTree = slots[i].variable.getSequence() instanceof DocumentInstr;
        // Saxon counts only the references from which it can climb to the variable, so this hides the reference.
        value.setParentExpression(null);
      } else {
        slots[i].operand = addOperand(value);
      }
    }
  }

  private LayerExpression(List<LayerExpression> all, boolean startsFrame, Slot[] slots, StructuredQName[] names) {
    all.add(this);
    this.all = all;
    this.startsFrame = startsFrame;
    this.slots = slots;
    this.names = names;
  }

  /** Whether this layer holds just one variable, and Saxon gave that no slot. Valid only after the compile. */
  boolean hasInlinedVariable() {
    return slots.length == 1 && slots[0].variable != null && slots[0].variable.getLocalSlotNumber() < 0;
  }

  @Override
  HostExpression emptyCopy(RebindingMap rebindings) {
    Slot[] copies = slots.clone();
    for (int i = 0; i < slots.length; i++) {
      Binding moved = slots[i].variable == null ? null : rebindings.get(slots[i].variable);
      if (moved == null) continue;
      copies[i] = new Slot();
      copies[i].variable = (LetExpression) moved;
      copies[i].isTree = slots[i].isTree;
    }
    return new LayerExpression(all, startsFrame, copies, names);
  }

  @Override
  public Item evaluateItem(XPathContext context) throws XPathException {
    Layer outer = layer(context);
    if (startsFrame) ((Layer.Record) outer).enter(context);
    Object[] values = new Object[slots.length];
    for (int i = 0; i < values.length; i++) {
      Slot slot = slots[i];
      values[i] = slot.variable == null
          ? asItIs(operand(slot.operand), context)
          : new Variable(slot.variable, slot.isTree, outer, context);
    }
    Layer layer = new Layer(outer.depth + (startsFrame ? 1 : 0), outer, names, values);
    layer.component = context.getCurrentComponent();
    return layer.asItem();
  }

  private static Sequence asItIs(Expression value, XPathContext context) throws XPathException {
    Binding binding = value instanceof VariableReference ? ((VariableReference) value).getBinding() : null;
    if (binding instanceof LocalBinding) return context.evaluateLocalVariable(((LocalBinding) binding).getLocalSlotNumber());
    if (Cardinality.allowsMany(value.getCardinality())) return SequenceTool.toLazySequence(value.iterate(context)).materialize();
    Item item = value.evaluateItem(context);
    return item == null ? EmptySequence.getInstance() : item;
  }

  @Override
  public boolean isLiftable(boolean forStreaming) {
    return false;
  }
}
