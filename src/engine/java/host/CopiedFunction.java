package xsltdap;

import java.util.List;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.AnyItemType;
import net.sf.saxon.type.FunctionItemType;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.type.Type;
import net.sf.saxon.value.SequenceType;

/** Stands in for an extension function of a build or a recording. It gives the answers that the first run got. */
final class CopiedFunction extends ExtensionFunctionDefinition {
  private final Job job;
  private final String name;
  private final int minimum;
  private final int maximum;
  private final boolean hasSideEffects;
  private final boolean dependsOnFocus;
  private final boolean trustsResult;
  /** The item type of each argument and then of the result, as XPath. They are parsed only if the function is used. */
  private final String[] itemTypes;
  private final int[] cardinalities;
  private final SequenceType[] types;

  CopiedFunction(Job job, Tokens.Reader in) {
    this.job = job;
    name = in.next();
    minimum = in.nextInt();
    maximum = in.nextInt();
    hasSideEffects = in.nextBoolean();
    dependsOnFocus = in.nextBoolean();
    trustsResult = in.nextBoolean();
    itemTypes = new String[in.nextInt() + 1];
    cardinalities = new int[itemTypes.length];
    types = new SequenceType[itemTypes.length];
    for (int i = 0; i < itemTypes.length; i++) {
      itemTypes[i] = in.next();
      cardinalities[i] = in.nextInt();
    }
  }

  @Override
  public StructuredQName getFunctionQName() {
    return StructuredQName.fromEQName(name);
  }

  @Override
  public int getMinimumNumberOfArguments() {
    return minimum;
  }

  @Override
  public int getMaximumNumberOfArguments() {
    return maximum;
  }

  @Override
  public boolean hasSideEffects() {
    return hasSideEffects;
  }

  @Override
  public boolean dependsOnFocus() {
    return dependsOnFocus;
  }

  @Override
  public boolean trustResultType() {
    return trustsResult;
  }

  @Override
  public SequenceType[] getArgumentTypes() {
    SequenceType[] arguments = new SequenceType[types.length - 1];
    for (int i = 0; i < arguments.length; i++) arguments[i] = type(i);
    return arguments;
  }

  @Override
  public SequenceType getResultType(SequenceType[] arguments) {
    return type(types.length - 1);
  }

  @Override
  public ExtensionFunctionCall makeCallExpression() {
    boolean isInRequest = job.pause.isParsingRequest();
    return new ExtensionFunctionCall() {
      @Override
      public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
        boolean isTyped = isInRequest && job.inputs.isTyped(CopiedFunction.this);
        return isTyped ? callInBuild(context, arguments) : job.inputs.answers.resultOf(CopiedFunction.this, context, arguments);
      }
    };
  }

  private Sequence callInBuild(XPathContext context, Sequence[] arguments) throws XPathException {
    Tokens question = new Tokens().add("call", name);
    Item focus = dependsOnFocus ? context.getContextItem() : null;
    job.inputs.values.write(focus == null ? new XdmValue(List.of()) : XdmValue.wrap(focus), question);
    question.add(arguments.length);
    for (Sequence argument : arguments) job.inputs.values.write(XdmValue.wrap(argument.materialize()), question);
    return job.inputs.answers.read(job.inputs.offer(null, question).next(), context, arguments);
  }

  private SequenceType type(int index) {
    if (types[index] == null) types[index] = SequenceType.makeSequenceType(itemType(itemTypes[index]), cardinalities[index]);
    return types[index];
  }

  /** Parses a type as that of a function's parameter, which works in every version of Saxon. */
  private ItemType itemType(String text) {
    try {
      Item function = job.processor.newXPathCompiler().evaluateSingle("function($a as " + text + ") {1}", null).getUnderlyingValue();
      FunctionItemType type = (FunctionItemType) Type.getItemType(function, job.processor.getUnderlyingConfiguration().getTypeHierarchy());
      return type.getArgumentTypes()[0].getPrimaryType();
    } catch (SaxonApiException notSpelledInXPath) {
      return AnyItemType.getInstance();
    }
  }
}
