package xsltdap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.AtomicValue;

/**
 * Finds the answer that the original got for a call. Saxon can order calls differently in two runs, so a call is known
 * by its function and its arguments, and only among equal calls by its turn.
 */
final class RecordedAnswers {
  /** The same as Reading.ALL in the watcher: the argument was read to its end. */
  private static final int ALL = -1;

  private static final class Answer {
    int index;
    long nextDocument;
    String outcome;
  }

  /** The answers to equal calls. */
  private static final class Series {
    final List<Answer> answers = new ArrayList<>();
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

  Tokens.Reader outcomeOf(CopiedFunction function, String name, Sequence[] sequences) throws XPathException {
    boolean isMuted = job.gate.isMuted;
    Argument[] arguments = new Argument[sequences.length];
    for (int i = 0; i < arguments.length; i++) arguments[i] = new Argument(sequences[i]);
    while (fetch(false)) {}
    Series series = find(name, arguments);
    while (!isMuted && (series == null || series.taken == series.answers.size()) && fetch(true)) series = find(name, arguments);

    String shown = function.getFunctionQName().getLocalPart() + "()";
    if (isMuted) {
      // Only the run knows whose turn it is, and only atomic values have a fingerprint that tells them apart.
      boolean isCertain = series != null && series.isConstant;
      for (Argument argument : arguments) isCertain &= argument.isAtomic && argument.isAtEnd;
      if (isCertain) return new Tokens.Reader(series.answers.get(0).outcome);
      throw new Muted.NotEvaluated("it calls the build's extension function " + shown + ", which runs again only if you type that call");
    }
    if (series != null && series.taken < series.answers.size()) {
      Answer answer = series.answers.get(series.taken++);
      job.documents.skipTo(answer.nextDocument);
      return new Tokens.Reader(answer.outcome);
    }
    // Saxon may keep the value of a function without effects in one run, and ask again in another.
    if (series != null && series.isConstant && !function.hasSideEffects()) return new Tokens.Reader(series.answers.get(0).outcome);
    throw new Copy.Diverged("it calls the extension function " + shown + " where the build did not");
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
    Tokens.Reader in = job.copy.ask("answers", count, waits);
    isComplete = !in.hasNext();
    while (in.hasNext()) {
      String name = in.next();
      List<Integer> shape = new ArrayList<>();
      List<Object> key = new ArrayList<>(List.of(name, shape));
      for (int left = in.nextInt(); left > 0; left--) {
        shape.add(in.nextInt());
        key.add(in.nextLong());
      }
      Answer answer = new Answer();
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
      while (!isAtEnd && (items == ALL || hashes.size() <= items)) {
        if (rest == null) rest = sequence.iterate();
        Item item = rest.next();
        isAtEnd = item == null;
        isAtomic &= isAtEnd || item instanceof AtomicValue;
        if (!isAtEnd) hashes.add(Fingerprint.with(hashes.get(hashes.size() - 1), item));
      }
      return items == ALL ? hashes.get(hashes.size() - 1) : items < hashes.size() ? hashes.get(items) : null;
    }
  }
}
