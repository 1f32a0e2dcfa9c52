package xsltdap;

import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;

/** A job's way to the inputs of its transformation that are not files. The adapter keeps them; see src/inputs. */
final class Inputs {
  /** Ends a run that needs what the inputs lack. It is an Error, so that xsl:try does not catch it. */
  static final class Diverged extends Error {
    Diverged(String reason) {
      super(errorOf("Q{" + Pause.DBG + "}diverged", reason));
    }
  }

  final CopiedValues values;
  final RecordedAnswers answers;
  /** Set where the extension functions are in this JVM, and not in a build or a recording. */
  LiveExtensions live;
  /** Whether the run may compute in another order than the real program, and so must call no extension function. */
  boolean onlyReads;
  /** How many calls of {@code live} functions the run has passed. */
  int calls;

  private final Job job;
  private final Map<String, String> known = new HashMap<>();

  Inputs(Job job) {
    this.job = job;
    values = new CopiedValues(job);
    answers = new RecordedAnswers(job);
  }

  static XPathException errorOf(String code, String message) {
    XPathException error = new XPathException(message);
    if (code != null) error.setErrorCodeQName(StructuredQName.fromEQName(code));
    return error;
  }

  Tokens.Reader ask(Object... question) {
    return offer(null, new Tokens().add(question));
  }

  /** Asks a question whose answer is {@code own}, unless an earlier run, a build or a recording has given one. */
  Tokens.Reader offer(Tokens own, Tokens question) {
    try {
      return new Tokens.Reader(job.link.request("FOER0000", "input", "question", question, "own", own).get("answer"));
    } catch (XPathException refusal) {
      throw cannot(refusal.getMessage());
    }
  }

  /** Like {@link #offer}, for one text. It keeps the answer, to spare a loop its round trips. */
  String once(String own, Object... question) {
    Tokens asked = new Tokens().add(question);
    if (!known.containsKey(asked.toString())) known.put(asked.toString(), offer(new Tokens().add(own), asked).next());
    return known.get(asked.toString());
  }

  /** Whether the user has typed a call of the function, in what is being evaluated at a pause. */
  boolean isTyped(ExtensionFunctionDefinition function) {
    return job.gate.isMuted && ask("isTyped", function.getFunctionQName().getEQName()).nextBoolean();
  }

  /** What to throw where the inputs lack something: it ends an inspection, or else the run. */
  Error cannot(String reason) {
    return job.gate.isMuted ? new Muted.NotEvaluated(reason) : new Diverged(reason);
  }
}
