package xsltdap;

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

/** A build's extension function, with its answers noted for the copy, which must not call it again. */
final class WatchedFunction extends ExtensionFunctionDefinition {
  /** One call, and what came of it. */
  static final class Answer {
    final WatchedFunction function;
    final Reading[] arguments;
    final Reading result = new Reading(true);
    /** The next document number after the call, which may have built trees. */
    long nextDocument;

    Answer(WatchedFunction function, int arity) {
      this.function = function;
      arguments = new Reading[arity];
    }
  }

  private final ExtensionFunctionDefinition own;
  /** The call that ran last. It has a static context, which a call that the user types may need. */
  private volatile ExtensionFunctionCall latest;

  private WatchedFunction(ExtensionFunctionDefinition own) {
    this.own = own;
  }

  static ExtensionFunctionDefinition of(ExtensionFunctionDefinition own) {
    return own instanceof WatchedFunction ? own : new WatchedFunction(own);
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
      return noted(context, arguments, false);
    }

    @Override
    public boolean effectiveBooleanValue(XPathContext context, Sequence[] arguments) throws XPathException {
      if (hasOwnBoolean == null) hasOwnBoolean = overridesBoolean();
      if (!hasOwnBoolean) return super.effectiveBooleanValue(context, arguments);
      return ((BooleanValue) noted(context, arguments, true)).getBooleanValue();
    }

    private boolean overridesBoolean() {
      try {
        return call.getClass().getMethod("effectiveBooleanValue", XPathContext.class, Sequence[].class).getDeclaringClass()
            != ExtensionFunctionCall.class;
      } catch (NoSuchMethodException | LinkageError unknown) {
        return true;
      }
    }

    private Sequence noted(XPathContext context, Sequence[] arguments, boolean asBoolean) throws XPathException {
      latest = call;
      WatchedRun run = WatchedRun.current();
      if (run == null) return plain(context, arguments, asBoolean);
      Answer answer = new Answer(WatchedFunction.this, arguments.length);
      Sequence[] watched = new Sequence[arguments.length];
      for (int i = 0; i < watched.length; i++) {
        answer.arguments[i] = new Reading(false);
        watched[i] = answer.arguments[i].watch(arguments[i]);
      }
      try {
        return answer.result.watch(plain(context, watched, asBoolean));
      } catch (XPathException | RuntimeException thrown) {
        answer.result.failure = thrown;
        throw thrown;
      } finally {
        answer.nextDocument = Internals.nextDocumentNumber(run.controller.getConfiguration());
        run.note(notes -> notes.answers.add(answer));
      }
    }

    private Sequence plain(XPathContext context, Sequence[] arguments, boolean asBoolean) throws XPathException {
      return asBoolean ? BooleanValue.get(call.effectiveBooleanValue(context, arguments)) : call.call(context, arguments);
    }
  }
}
