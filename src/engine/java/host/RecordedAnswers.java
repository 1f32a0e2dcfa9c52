package xsltdap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.LazySequence;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.EmptySequence;

/**
 * Finds the answer that the first run got for a call. Saxon can order calls differently in two runs, so a call is known
 * by its function and its arguments, and only among equal calls by its turn.
 */
final class RecordedAnswers {
  private static final class Noted {
    int index;
    long nextDocument;
    String outcome;
  }

  /** The answers to equal calls. */
  private static final class Series {
    final List<Noted> answers = new ArrayList<>();
    int taken;
    boolean isConstant = true;
  }

  private final Job job;
  /** By function, how many items of each argument its calls have read. Most functions have one such shape. */
  private final Map<String, Set<List<Integer>>> shapes = new HashMap<>();
  private final Map<List<Object>, Series> byCall = new HashMap<>();
  private int count;
  private boolean isComplete;

  RecordedAnswers(Job job) {
    this.job = job;
  }

  /**
   * Computes the arguments of a call in a launch. A run that was paused or ended inside one would leave the call half
   * made. An error is kept for whoever reads that argument, as a function may never do so.
   */
  static Sequence[] computed(Sequence[] arguments) {
    Sequence[] values = arguments.clone();
    for (int i = 0; i < values.length; i++) {
      try {
        values[i] = values[i].materialize();
      } catch (Exception failed) {
        // Saxon's versions differ in whether this error is a checked one.
        RuntimeException unchecked = failed instanceof XPathException ? new UncheckedXPathException((XPathException) failed) : (RuntimeException) failed;
        values[i] = failingAfter(EmptySequence.getInstance(), unchecked);
      }
    }
    return values;
  }

  /** The trees that a call can reach. Each run has its own of them, so an answer names one by its place in this list. */
  static List<XdmNode> rootsOf(XPathContext context, Sequence[] arguments) {
    List<Item> items = new ArrayList<>(Arrays.asList(context.getController().getGlobalContextItem()));
    for (Sequence argument : arguments) {
      if (argument instanceof GroundedValue) ((GroundedValue) argument).asIterable().forEach(items::add);
    }
    items.add(context.getContextItem());
    return items.stream().filter(NodeInfo.class::isInstance).map(node -> new XdmNode((NodeInfo) node).getRoot()).distinct().collect(Collectors.toList());
  }

  static Error notTyped(ExtensionFunctionDefinition function) {
    String name = function.getFunctionQName().getLocalPart();
    return new Muted.NotEvaluated("computing it calls an extension function, " + name + "(), which runs again only if you type that call");
  }

  Sequence resultOf(ExtensionFunctionDefinition function, XPathContext context, Sequence[] given) throws XPathException {
    Sequence[] arguments = job.documents.copy == null ? computed(given) : given;
    return read(outcomeOf(function, arguments), context, arguments);
  }

  /** Reads what Answer.outcome has written. */
  Sequence read(String text, XPathContext context, Sequence[] arguments) throws XPathException {
    Tokens.Reader outcome = new Tokens.Reader(text);
    List<XdmNode> roots = new ArrayList<>();
    job.inputs.values.given = () -> {
      if (roots.isEmpty()) roots.addAll(rootsOf(context, arguments));
      return roots;
    };
    XdmValue items = job.inputs.values.read(outcome);
    if (!outcome.hasNext()) return items.getUnderlyingValue();
    boolean isXPath = outcome.nextBoolean();
    XPathException error = Inputs.errorOf(outcome.next(), outcome.next());
    if (items.size() == 0 && isXPath) throw error;
    RuntimeException unchecked = isXPath ? new UncheckedXPathException(error) : new Thrown(error.getMessage());
    if (items.size() == 0) throw unchecked;
    return failingAfter(items.getUnderlyingValue(), unchecked);
  }

  private static Sequence failingAfter(GroundedValue items, RuntimeException failure) {
    return new LazySequence(new SequenceIterator() {
      private int position;

      @Override
      public Item next() {
        if (position == items.getLength()) throw failure;
        return items.itemAt(position++);
      }
    });
  }

  private String outcomeOf(ExtensionFunctionDefinition function, Sequence[] sequences) throws XPathException {
    String name = function.getFunctionQName().getEQName();
    boolean isMuted = job.gate.isMuted;
    Argument[] arguments = new Argument[sequences.length];
    for (int i = 0; i < arguments.length; i++) arguments[i] = new Argument(sequences[i]);
    while (fetch(false)) {}
    Series series = find(name, arguments);
    while (!isMuted && (series == null || series.taken == series.answers.size()) && fetch(true)) series = find(name, arguments);

    if (isMuted) {
      // Only the run knows whose turn it is, and only atomic values have a fingerprint that tells them apart.
      boolean isCertain = series != null && series.isConstant;
      for (Argument argument : arguments) isCertain &= argument.isAtomic && argument.isAtEnd;
      if (isCertain) return series.answers.get(0).outcome;
      throw notTyped(function);
    }
    if (series != null && series.taken < series.answers.size()) {
      Noted answer = series.answers.get(series.taken++);
      job.documents.skipTo(answer.nextDocument);
      return answer.outcome;
    }
    // Saxon may keep the value of a function without effects in one run, and ask again in another.
    if (series != null && series.isConstant && !function.hasSideEffects()) return series.answers.get(0).outcome;
    String first = job.documents.copy == null ? "the first run" : "the build";
    throw new Inputs.Diverged("it calls the extension function " + function.getFunctionQName().getLocalPart() + "() where " + first + " did not");
  }

  /** Of the series that fit, the one whose next answer came first. */
  private Series find(String name, Argument[] arguments) throws XPathException {
    Series best = null;
    for (List<Integer> shape : new ArrayList<>(shapes.getOrDefault(name, Set.of()))) {
      if (shape.size() != arguments.length) continue;
      List<Object> key = new ArrayList<>(List.of(name, shape));
      for (int i = 0; i < arguments.length; i++) key.add(arguments[i].hashOf(shape.get(i)));
      Series series = byCall.get(key);
      if (series != null && (best == null || nextIndexOf(series) < nextIndexOf(best))) best = series;
    }
    return best;
  }

  private static int nextIndexOf(Series series) {
    return series.taken < series.answers.size() ? series.answers.get(series.taken).index : Integer.MAX_VALUE;
  }

  /** Fetches further answers. With {@code waits}, also those that an original which still runs is yet to get. */
  private boolean fetch(boolean waits) {
    if (isComplete && !waits) return false;
    LiveExtensions live = job.inputs.live;
    Tokens.Reader in = live == null ? job.inputs.ask("answers", count, waits) : new Tokens.Reader(live.answersFrom(count).toString());
    isComplete = !in.hasNext();
    while (in.hasNext()) {
      String name = in.next();
      List<Integer> shape = new ArrayList<>();
      List<Object> key = new ArrayList<>(List.of(name, shape));
      for (int left = in.nextInt(); left > 0; left--) {
        shape.add(in.nextInt());
        key.add(in.nextLong());
      }
      Noted answer = new Noted();
      answer.index = count++;
      answer.nextDocument = in.nextLong();
      answer.outcome = in.next();
      shapes.computeIfAbsent(name, each -> new LinkedHashSet<>()).add(shape);
      Series series = byCall.computeIfAbsent(key, each -> new Series());
      series.answers.add(answer);
      series.isConstant &= answer.outcome.equals(series.answers.get(0).outcome);
    }
    return !isComplete;
  }

  /** Stands in for an exception of an extension function, and prints as that did. */
  private static final class Thrown extends RuntimeException {
    Thrown(String description) {
      super(description);
    }

    @Override
    public String toString() {
      return getMessage();
    }
  }

  /** An argument, which is computed only as far as the original read it. */
  private static final class Argument {
    private final Sequence sequence;
    /** The hash of the first n items, at index n. */
    private final List<Long> hashes = new ArrayList<>(List.of(0L));
    private SequenceIterator rest;
    boolean isAtEnd;
    boolean isAtomic = true;

    Argument(Sequence sequence) {
      this.sequence = sequence;
    }

    /** Null if the argument has fewer items. */
    Long hashOf(int items) throws XPathException {
      while (!isAtEnd && (items == Reading.ALL || hashes.size() <= items)) {
        if (rest == null) rest = sequence.iterate();
        Item item = rest.next();
        isAtEnd = item == null;
        isAtomic &= isAtEnd || item instanceof AtomicValue;
        if (!isAtEnd) hashes.add(Fingerprint.with(hashes.get(hashes.size() - 1), item));
      }
      return items == Reading.ALL ? hashes.get(hashes.size() - 1) : items < hashes.size() ? hashes.get(items) : null;
    }
  }
}
