package xsltdap;

import java.util.function.Function;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.SequenceType;

/** An extension function whose calls go through a {@link Caller}, which notes their answers so that no call is made twice. */
final class WatchedFunction extends ExtensionFunctionDefinition {
  /** The function's own code, for one call. */
  interface Own {
    Sequence call(Sequence[] arguments) throws XPathException;
  }

  /** Takes the calls at one place in a stylesheet. */
  interface Caller {
    Sequence call(XPathContext context, Sequence[] arguments, Own own) throws XPathException;
  }

  private final Function<WatchedFunction, Caller> callers;
  private final ExtensionFunctionDefinition own;
  /** The call that ran last. It has a static context, which a call that the user types may need. */
  private volatile ExtensionFunctionCall latest;

  private WatchedFunction(ExtensionFunctionDefinition own, Function<WatchedFunction, Caller> callers) {
    this.own = own;
    this.callers = callers;
  }

  static ExtensionFunctionDefinition of(ExtensionFunctionDefinition own, Function<WatchedFunction, Caller> callers) {
    return own instanceof WatchedFunction ? own : new WatchedFunction(own, callers);
  }

  Sequence callForUser(XPathContext context, Sequence[] arguments) throws XPathException {
    return (latest == null ? ownCall() : latest).call(context, arguments);
  }

  private ExtensionFunctionCall ownCall() {
    ExtensionFunctionCall call = own.makeCallExpression();
    call.setDefinition(own);
    return call;
  }

  @Override
  public StructuredQName getFunctionQName() {
    return own.getFunctionQName();
  }

  @Override
  public int getMinimumNumberOfArguments() {
    return own.getMinimumNumberOfArguments();
  }

  @Override
  public int getMaximumNumberOfArguments() {
    return own.getMaximumNumberOfArguments();
  }

  @Override
  public SequenceType[] getArgumentTypes() {
    return own.getArgumentTypes();
  }

  @Override
  public SequenceType getResultType(SequenceType[] arguments) {
    return own.getResultType(arguments);
  }

  @Override
  public boolean trustResultType() {
    return own.trustResultType();
  }

  @Override
  public boolean dependsOnFocus() {
    return own.dependsOnFocus();
  }

  @Override
  public boolean hasSideEffects() {
    return own.hasSideEffects();
  }

  @Override
  public ExtensionFunctionCall makeCallExpression() {
    return new Call();
  }

  private final class Call extends ExtensionFunctionCall {
    private final ExtensionFunctionCall call = ownCall();
    private final Caller caller = callers.apply(WatchedFunction.this);
    private Boolean hasOwnBoolean;

    @Override
    public void supplyStaticContext(StaticContext context, int locationId, Expression[] arguments) throws XPathException {
      call.supplyStaticContext(context, locationId, arguments);
    }

    @Override
    public Expression rewrite(StaticContext context, Expression[] arguments) throws XPathException {
      return call.rewrite(context, arguments);
    }

    @Override
    public void copyLocalData(ExtensionFunctionCall destination) {
      call.copyLocalData(destination instanceof Call ? ((Call) destination).call : destination);
    }

    @Override
    public Object getStreamingImplementation() {
      return call.getStreamingImplementation();
    }

    @Override
    public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
      latest = call;
      return caller.call(context, arguments, given -> call.call(context, given));
    }

    @Override
    public boolean effectiveBooleanValue(XPathContext context, Sequence[] arguments) throws XPathException {
      if (hasOwnBoolean == null) hasOwnBoolean = overridesBoolean();
      if (!hasOwnBoolean) return super.effectiveBooleanValue(context, arguments);
      latest = call;
      Sequence answer = caller.call(context, arguments, given -> BooleanValue.get(call.effectiveBooleanValue(context, given)));
      return ((BooleanValue) answer.head()).getBooleanValue();
    }

    private boolean overridesBoolean() {
      try {
        return call.getClass().getMethod("effectiveBooleanValue", XPathContext.class, Sequence[].class).getDeclaringClass()
            != ExtensionFunctionCall.class;
      } catch (NoSuchMethodException | LinkageError unknown) {
        return true;
      }
    }
  }
}
