package xsltdap;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.XPathContextMajor;
import net.sf.saxon.expr.instruct.ParameterSet;
import net.sf.saxon.functions.CallableFunction;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.om.StandardNames;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.SpecificFunctionType;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.Closure;
import net.sf.saxon.value.Int64Value;
import net.sf.saxon.value.SequenceExtent;
import net.sf.saxon.value.SequenceType;

/**
 * Gives the values in layers at a pause. A value that the run has put off is computed on a copy, so that the run still
 * computes its own later, with its probes, messages and errors.
 */
final class Peek {
  private static final int FIRST_SLOT = 3;
  private static final int MAX_ITEMS = 2_000_000;
  private static final SymbolicName.F LAYER_NAME = new SymbolicName.F(new StructuredQName("dbg", Pause.DBG, "layer"), 1);
  private static final SpecificFunctionType LAYER_TYPE =
      new SpecificFunctionType(new SequenceType[] {SequenceType.SINGLE_INTEGER}, SequenceType.ANY_SEQUENCE);
  /** Matches the generated id of a node in a tree that an inspection built; see Documents.FIRST_MUTED_NUMBER. */
  private static final Pattern MUTED_ID = Pattern.compile("d" + Documents.FIRST_MUTED_NUMBER / 1_000_000 + "\\d{6}");

  /** Set for a guard, which has no time limit and so must compute nothing that `mayLoopUnseen`. */
  boolean isInGuard;

  private final Muted muted;
  private final Map<LetExpression, Recomputation> recomputations = new IdentityHashMap<>();
  private final Map<Object, GroundedValue> known = new IdentityHashMap<>();

  Peek(Muted muted) {
    this.muted = muted;
  }

  /**
   * Wraps a layer in a function of an index, so that inspect.xpath can read it like the array that a layer is on
   * SaxonJS. Index 0 gives the layer itself.
   */
  Sequence view(Layer layer) {
    return new CallableFunction(LAYER_NAME, (context, args) -> {
      int index = Integer.parseInt(args[0].head().getStringValue());
      if (index == 0) return layer.asItem();
      if (index >= FIRST_SLOT) return valueOf(layer.values[index - FIRST_SLOT]);
      if (!(layer instanceof Layer.Record)) return index == 1 ? new Int64Value(layer.depth) : view(layer.outer);
      return index == 1 ? view(layer.outer) : new Int64Value(((Layer.Record) layer).probe);
    }, LAYER_TYPE);
  }

  void forget() {
    known.clear();
  }

  /**
   * Computes last(), which reads the rest of the run's own sequence. If that fails, passes a probe or builds a tree,
   * the run has changed and must be replaced.
   */
  void readAhead(XPathContext context) throws XPathException {
    long work = muted.work;
    boolean isDone = false;
    try {
      context.getLast();
      isDone = true;
    } finally {
      if (!isDone || muted.work != work) muted.disturb();
    }
  }

  /** A sequence that stands in for a value of the run. It computes a copy of the value, and only if it is read. */
  Sequence standIn(Object value) {
    if (value instanceof GroundedValue) return (GroundedValue) value;
    return new Sequence() {
      @Override
      public Item head() throws XPathException {
        return valueOf(value).head();
      }

      @Override
      public SequenceIterator iterate() {
        try {
          return valueOf(value).iterate();
        } catch (XPathException failed) {
          throw new UncheckedXPathException(failed);
        }
      }
    };
  }

  /** Copies a context, with stand-ins for its parameters, so that no lazy parameter of the run is computed. */
  XPathContextMajor apartFrom(XPathContext context) {
    XPathContextMajor apart = context.newContext();
    apart.setLocalParameters(standIns(context.getLocalParameters()));
    apart.setTunnelParameters(standIns(context.getTunnelParameters()));
    apart.setTemporaryOutputState(StandardNames.XSL_VARIABLE);
    return apart;
  }

  private ParameterSet standIns(ParameterSet params) {
    ParameterSet copy = new ParameterSet();
    for (int i = 0; params != null && i < params.size(); i++) {
      StructuredQName name = params.getParameterNames()[i];
      copy.put(name, standIn(params.getValue(i)), params.isTypeChecked(i));
    }
    return copy;
  }

  private GroundedValue valueOf(Object value) throws XPathException {
    if (value instanceof GroundedValue) return (GroundedValue) value;
    GroundedValue result = known.get(value);
    if (result == null) {
      result = value instanceof Variable ? variable((Variable) value) : lazy(value);
      known.put(value, result);
    }
    return result;
  }

  private GroundedValue variable(Variable variable) throws XPathException {
    boolean isHeld = variable.held instanceof GroundedValue || variable.held instanceof Closure;
    GroundedValue value = isHeld ? valueOf(variable.held) : recompute(variable);
    if (!variable.isTree || !(value.head() instanceof AtomicValue)) return value;
    String base = variable.declaration.getStaticBaseURIString();
    return Compatibility.textTree(variable.context.getConfiguration(), value.head().getStringValue(), base);
  }

  private GroundedValue recompute(Variable variable) throws XPathException {
    Recomputation recomputation = recomputations.computeIfAbsent(
        variable.declaration, declaration -> new Recomputation(declaration, variable.component));
    return SequenceExtent.makeSequenceExtent(recomputation.compute(variable, this));
  }

  private GroundedValue lazy(Object value) throws XPathException {
    if (!(value instanceof Closure)) throw new Muted.NotEvaluated("Saxon reads it only once, where it is used");
    Closure closure = (Closure) value;
    Progress progress = new Progress(closure);
    if (progress.isComplete) return SequenceExtent.makeSequenceExtent(progress.items);

    XPathContext saved = closure.getSavedXPathContext();
    XPathContextMajor apart = apartFrom(saved);
    Sequence[] frame = saved.getStackFrame().getStackFrameValues().clone();
    for (int i = 0; i < frame.length; i++) frame[i] = frame[i] == null ? null : standIn(frame[i]);
    apart.setStackFrame(saved.getStackFrame().getStackFrameMap(), frame);
    // Keep the items that the run has already read, so that their nodes are identical to the run's.
    List<Item> items = compute(Computation.of(closure), apart);
    for (int i = 0; i < Math.min(items.size(), progress.items.size()); i++) items.set(i, progress.items.get(i));
    return SequenceExtent.makeSequenceExtent(items);
  }

  List<Item> compute(Computation computation, XPathContext context) throws XPathException {
    if (isInGuard && computation.mayLoopUnseen()) throw new Muted.NotEvaluated("it may take long");
    muted.beginValue();
    try {
      List<Item> items = new ArrayList<>();
      SequenceIterator iterator = computation.code.iterate(context);
      for (Item item; (item = iterator.next()) != null; ) {
        items.add(item);
        if (items.size() > MAX_ITEMS) throw new Muted.NotEvaluated("it is very long");
        if (item instanceof AtomicValue && MUTED_ID.matcher(item.getStringValue()).find()) {
          throw new Muted.NotEvaluated("it holds an id that only the run can generate");
        }
      }
      return items;
    } finally {
      muted.endValue();
    }
  }
}
