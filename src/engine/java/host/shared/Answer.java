package xsltdap;

import java.util.Collections;
import java.util.List;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.AtomicValue;

/** One call of an extension function, and what came of it. RecordedAnswers reads what this writes. */
final class Answer {
  final WatchedFunction function;
  /** The next document number after the call, which may have built trees. */
  long nextDocument;
  /** The roots that the call was given, if its result may be in one of them. */
  List<XdmNode> roots = Collections.emptyList();

  private final Reading[] arguments;
  private final Reading result = new Reading(true);

  Answer(WatchedFunction function, int arity) {
    this.function = function;
    arguments = new Reading[arity];
  }

  /** A function's items, and then the error if it ended with one. */
  static Tokens outcome(Sequence items, Throwable thrown, Values values) {
    Tokens out = values.write(XdmValue.wrap(items), new Tokens());
    if (thrown == null) return out;
    Failure failure = Failure.of(thrown);
    return out.add(thrown instanceof XPathException || thrown instanceof UncheckedXPathException, failure.codeName(), failure.message);
  }

  /** Makes the call, and notes what it reads and gives. */
  Sequence take(Sequence[] given, WatchedFunction.Own own) throws XPathException {
    Sequence[] watched = new Sequence[given.length];
    for (int i = 0; i < watched.length; i++) {
      arguments[i] = new Reading(false);
      watched[i] = arguments[i].watch(given[i]);
    }
    try {
      return result.watch(own.call(watched));
    } catch (XPathException | RuntimeException thrown) {
      result.failure = thrown;
      throw thrown;
    }
  }

  /** Whether the result has anything but atomic values, and so can hold a node. */
  boolean hasNodes() {
    for (Item item : result.value().asIterable()) if (!(item instanceof AtomicValue)) return true;
    return false;
  }

  Tokens outcome(NumberedValues values) {
    values.given = roots;
    return outcome(result.value(), result.failure, values);
  }

  void write(NumberedValues values, Tokens out) {
    out.add(function.getFunctionQName().getEQName(), arguments.length);
    for (Reading argument : arguments) out.add(argument.count, argument.hash);
    out.add(nextDocument, outcome(values));
  }
}
