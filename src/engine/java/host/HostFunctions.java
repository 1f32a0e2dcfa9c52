package xsltdap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import net.sf.saxon.expr.Callable;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.EmptySequence;
import net.sf.saxon.value.Int64Value;
import net.sf.saxon.value.SequenceType;
import net.sf.saxon.value.StringValue;

/** The host functions that ../../runtime/runtime.xsl lists, and those that ../../runtime/notation.ts calls on Java. */
final class HostFunctions {
  static final String NAMESPACE = "http://saxonica.com/ns/globalJS";

  /** A layer takes an argument for each value, so this must exceed the number of parameters of any template. */
  private static final int MAX_ARGUMENTS = 2000;

  static void register(Processor processor) {
    Definition[] definitions = {
      replaced("xsltDapLayer", SequenceType.SINGLE_ITEM, args -> new LayerExpression(job().layers, false, args)),
      replaced("xsltDapFrame", SequenceType.SINGLE_ITEM, args -> new LayerExpression(job().layers, true, args)),
      replaced("xsltDapRecord", SequenceType.SINGLE_ITEM, RecordExpression::new),
      called("xsltDapBuiltIn", (context, args) ->
          BooleanValue.get(job().builtInRules.take((NodeInfo) args[0].head(), text(args[1]), text(args[2]).equals("1")))),
      called("xsltDapNext", (context, args) -> optional(job().pause.next())),
      called("xsltDapReply", (context, args) -> {
        job().pause.reply(text(args[0]));
        return optional(null);
      }),
      called("xsltDapKeep", (context, args) -> {
        job().pause.keep(text(args[0]), args[1].materialize());
        return optional(null);
      }),
      called("xsltDapNote", (context, args) -> {
        job().pause.note(args[0].materialize());
        return optional(null);
      }),
      called("xsltDapKept", (context, args) -> {
        Sequence box = job().pause.kept(text(args[0]));
        return box == null ? optional(null) : box;
      }),
      called("xsltDapWrite", (context, args) -> {
        Object[] document = {"uri", text(args[0]), "text", text(args[1]), "encoding", text(args[2])};
        if (!job().gate.isMuted) job().link.send("document", document);
        return optional(null);
      }),
      called("xsltDapPackage", (context, args) -> {
        Component code = args.length > 1 ? Layer.of(args[1].head()).component : context.getCurrentComponent();
        return Packages.stylesheetOf(text(args[0]), code, context.getController());
      }),
      called("xsltDapPush", (context, args) -> {
        job().packages.recordsFor(text(args[0])).push(args[1].head());
        return BooleanValue.TRUE;
      }),
      called("xsltDapPop", (context, args) -> {
        Item record = job().packages.recordsFor(text(args[0])).poll();
        return record == null ? optional(null) : record;
      }),
      called("xsltDapBeforePass", (context, args) -> optional(null)),
      called("xsltDapView", (context, args) -> job().pause.view(Layer.of(args[0].head()))),
      called("xsltDapPass", (context, args) -> optional(job().passes.start(text(args[0]), args[1].head(), context.getController()))),
      called("xsltDapCompute", (context, args) -> job().lookups.compute(args)),
      called("xsltDapDraw", (context, args) -> {
        job().gate.muted.refuseCall();
        return job().lookups.compute(new Sequence[] {optional("random"), args[0]});
      }),
      called("xsltDapLookUp", (context, args) -> {
        List<String> texts = new ArrayList<>();
        for (Sequence argument : args) texts.add(text(argument));
        return optional(job().lookups.lookUp(texts.remove(0), texts));
      }),
      called("xsltDapTurn", (context, args) ->
          Int64Value.makeIntegerValue(job().gate.isMuted ? 0 : job().turns.merge(text(args[0]), 1, Integer::sum))),
      called("xsltDapUse", (context, args) -> {
        args[0].materialize();
        return optional(null);
      }),
      called("xsltDapIsFirstRule", (context, args) -> BooleanValue.get(!job().gate.isMuted && job().isFirstRule.getAndSet(false))),
      called("xsltDapCall", (context, args) -> optional(
          job().link.request("FOER0000", "call", "arguments", new Tokens().add(text(args[0]), text(args[1]))).get("answer"))),
    };
    for (Definition definition : definitions) processor.registerExtensionFunction(definition);
  }

  private static Job job() {
    return Job.current();
  }

  private static String text(Sequence argument) throws XPathException {
    Item item = argument.head();
    return item == null ? "" : item.getStringValue();
  }

  private static Sequence optional(String text) {
    return text == null ? EmptySequence.getInstance() : new StringValue(text);
  }

  private static Definition called(String name, Callable body) {
    return new Definition(name, SequenceType.ANY_SEQUENCE, body, args -> null);
  }

  /** A function whose calls become expressions of our own before Saxon optimises them. */
  private static Definition replaced(String name, SequenceType type, Function<Expression[], Expression> replacement) {
    Callable unreachable = (context, args) -> {
      throw new XPathException(name + " cannot be called dynamically");
    };
    return new Definition(name, type, unreachable, args -> job().replacements.offer(args, replacement));
  }

  /**
   * One host function. It declares no side effects, because Saxon would attribute them to the user's code around the
   * call, and compute that code earlier.
   */
  private static final class Definition extends ExtensionFunctionDefinition {
    private final String name;
    private final SequenceType type;
    private final Callable body;
    private final Function<Expression[], Expression> replacement;

    Definition(String name, SequenceType type, Callable body, Function<Expression[], Expression> replacement) {
      this.name = name;
      this.type = type;
      this.body = body;
      this.replacement = replacement;
    }

    @Override
    public StructuredQName getFunctionQName() {
      return new StructuredQName("host", NAMESPACE, name);
    }

    @Override
    public int getMinimumNumberOfArguments() {
      return 1;
    }

    @Override
    public int getMaximumNumberOfArguments() {
      return MAX_ARGUMENTS;
    }

    @Override
    public SequenceType[] getArgumentTypes() {
      return new SequenceType[] {SequenceType.ANY_SEQUENCE};
    }

    @Override
    public SequenceType getResultType(SequenceType[] arguments) {
      return type;
    }

    @Override
    public boolean trustResultType() {
      return true;
    }

    @Override
    public ExtensionFunctionCall makeCallExpression() {
      return new ExtensionFunctionCall() {
        @Override
        public Expression rewrite(StaticContext context, Expression[] arguments) {
          return replacement.apply(arguments);
        }

        @Override
        public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
          return body.call(context, arguments);
        }
      };
    }
  }
}
