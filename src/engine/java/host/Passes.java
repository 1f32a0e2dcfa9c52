package xsltdap;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import net.sf.saxon.Controller;
import net.sf.saxon.functions.TransformFn;
import net.sf.saxon.om.Item;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;

/**
 * Compiles the stylesheets that a run starts through fn:transform. Saxon's own function then runs them: it is given a
 * location under which it finds our compiled stylesheet in its cache. See xsltDapPass in ../../runtime/start-pass.xsl.
 */
final class Passes {
  /** The same as FIRST_MUTED_PASS in ../../passes.ts. */
  private static final long FIRST_MUTED = 1L << 30;
  /** Saxon 10, 11 and the early releases of 12 ignore the option enable-assertions of fn:transform. */
  private static final boolean HEEDS_ASSERTIONS = knowsOption("enable-assertions");

  /** A compiled pass. Its executable is null if it did not compile. */
  private static final class Pass {
    XsltExecutable executable;
    /** How many document numbers Saxon takes for a compile of it. */
    long documents;
  }

  /**
   * The passes that the run starts, or those that inspections start. The two share no compiled code, because Saxon
   * learns from each evaluation, and an inspection would thus change the run.
   */
  private static final class Series {
    /** What ../run.ts has answered to each request, which spares a loop its round trips. */
    final Map<String, Wire.Message> replies = new HashMap<>();
    final Map<Integer, Pass> byFirstProbe = new HashMap<>();
    /** For each caller, the stylesheets that plain Saxon would have in its cache, and so would not compile again. */
    final Map<Controller, Set<List<Object>>> kept = new WeakHashMap<>();
    long number;
    long strandShift;

    Series(long number, long strandShift) {
      this.number = number;
      this.strandShift = strandShift;
    }
  }

  private final Job job;
  private final Consumer<Xslt30Transformer> setUp;
  private final Series own;
  private final Series muted = new Series(FIRST_MUTED, FIRST_MUTED);
  private final Map<Controller, Controller> callers = new WeakHashMap<>();

  /** {@code strands} is the main program's highest strand. {@code setUp} gives a pass the run's clock and listeners. */
  Passes(Job job, int strands, Consumer<Xslt30Transformer> setUp) {
    this.job = job;
    this.setUp = setUp;
    own = new Series(0, strands);
  }

  /** The controller of the invocation that started this one as a pass; null for the main program. */
  Controller callerOf(Controller controller) {
    return callers.get(controller);
  }

  /**
   * Answers xsltDapPass: compiles the pass if need be, and returns a line of JSON with its numbers, then its location
   * in Saxon's cache. Returns null if the pass is to run without probes.
   */
  String start(String request, Item node, Controller caller) throws XPathException {
    Series series = job.gate.isMuted ? muted : own;
    if (!series.replies.containsKey(request)) series.replies.put(request, job.link.request("FOXT0002", "pass", "request", request));
    Wire.Message reply = series.replies.get(request);
    if (!reply.containsKey("main")) return null;
    int firstProbe = reply.number("firstProbe");
    boolean isCacheable = reply.isSet("isCacheable");
    Set<List<Object>> kept = series.kept.computeIfAbsent(caller, each -> new HashSet<>());
    boolean saxonWouldCompile = !isCacheable || kept.add(Arrays.asList(firstProbe, node));

    Pass pass = series.byFirstProbe.get(firstProbe);
    if (pass == null) {
      boolean checksAssertions = reply.isSet("checksAssertions") && HEEDS_ASSERTIONS;
      job.gate.addProbes(firstProbe, reply.get("probeFlags"), checksAssertions);
      pass = compile(reply.get("main"), firstProbe, checksAssertions);
      series.byFirstProbe.put(firstProbe, pass);
    } else if (saxonWouldCompile && pass.executable != null) {
      // Plain Saxon would compile again here, which takes document numbers and so shifts generated ids.
      job.documents.skipNumbers(pass.documents);
    }
    if (pass.executable == null) return null;

    String location = "urn:xslt-dap:pass:" + firstProbe + (job.gate.isMuted ? ":muted" : "");
    caller.getStylesheetCache().setStylesheetByLocation(location, startedBy(caller, pass.executable));
    String start = String.format(
        "{\"option\":\"stylesheet-location\",\"number\":%s,\"firstProbe\":%s,\"strandShift\":%s}",
        ++series.number, firstProbe, series.strandShift);
    series.strandShift += reply.number("strands");
    return start + "\n" + location;
  }

  private static boolean knowsOption(String name) {
    try {
      Field names = TransformFn.class.getDeclaredField("transformOptionNames30");
      names.setAccessible(true);
      return Arrays.asList((String[]) names.get(null)).contains(name);
    } catch (ReflectiveOperationException newerVersion) {
      return true;
    }
  }

  private Pass compile(String mainUri, int firstProbe, boolean checksAssertions) {
    Pass pass = new Pass();
    long before = job.documents.nextNumber();
    StylesheetCompiler compiler = new StylesheetCompiler(job, checksAssertions);
    try {
      pass.executable = compiler.compile(mainUri, firstProbe);
    } catch (SaxonApiException | XPathException | RuntimeException failed) {
      compiler.failure = Failure.of(failed);
    }
    pass.documents = job.documents.nextNumber() - before;
    if (pass.executable == null) {
      job.documents.skipNumbers(-pass.documents);
      job.link.send("passRefused", compiler.failure);
    }
    return pass;
  }

  /** Wraps the executable so as to set up the transformer that fn:transform loads from it. There is no other hook. */
  private XsltExecutable startedBy(Controller caller, XsltExecutable executable) {
    return new ExecutableCopy(executable) {
      @Override
      public Xslt30Transformer load30() {
        Xslt30Transformer transformer = super.load30();
        callers.put(transformer.getUnderlyingController(), caller);
        setUp.accept(transformer);
        return transformer;
      }
    };
  }
}
