package xsltdap;

import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.ParameterSet;
import net.sf.saxon.ma.arrays.ArrayItem;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.ObjectValue;

/**
 * A layer of the stack, as ../../runtime/vocabulary.ts describes it. Each of its values is a Variable, or a Sequence
 * that may be lazy.
 */
class Layer {
  private static final StructuredQName[] NO_NAMES = {};

  final long depth;
  final Layer outer;
  final StructuredQName[] names;
  final Object[] values;
  /** The component whose code made this layer, as some package has linked it. It is null in a call record. */
  Component component;

  Layer(long depth, Layer outer, StructuredQName[] names, Object[] values) {
    this.depth = depth;
    this.outer = outer;
    this.names = names;
    this.values = values;
  }

  /** A call record. Its outer layer is the caller's, and its values are tunnel parameters. */
  static final class Record extends Layer {
    final int probe;

    Record(Layer caller, int probe, StructuredQName[] tunnelNames) {
      super(caller.depth, caller, tunnelNames, tunnelNames.length == 0 ? NO_NAMES : new Object[tunnelNames.length]);
      this.probe = probe;
    }

    /**
     * Fills in the tunnel parameters from the callee's context, because naming them in the caller would compute them.
     */
    void enter(XPathContext callee) {
      for (int i = 0; i < names.length; i++) {
        ParameterSet tunnel = callee.getTunnelParameters();
        int index = tunnel == null ? -1 : tunnel.getIndex(names[i]);
        if (index >= 0) values[i] = tunnel.getValue(index);
      }
    }
  }

  /** Unwraps an item that asItem made. It also takes [[depth], -1], the call record of code with no known caller. */
  static Layer of(Item item) throws XPathException {
    if (item instanceof ObjectValue) return (Layer) ((ObjectValue<?>) item).getObject();
    ArrayItem bottom = (ArrayItem) ((ArrayItem) item).get(0).head();
    long depth = ((NumericValue) bottom.get(0).head()).longValue();
    return new Record(new Layer(depth, null, NO_NAMES, NO_NAMES), -1, NO_NAMES);
  }

  Item asItem() {
    return new ObjectValue<>(this);
  }

  /** The value of the variable or parameter that has this name here, or null. */
  Object find(StructuredQName name) {
    for (Layer layer = this; layer != null && !(layer instanceof Record); layer = layer.outer) {
      for (int i = layer.names.length - 1; i >= 0; i--) {
        if (name.equals(layer.names[i])) return layer.values[i];
      }
    }
    return null;
  }
}
