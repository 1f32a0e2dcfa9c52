package xsltdap;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import net.sf.saxon.Controller;
import net.sf.saxon.Version;
import net.sf.saxon.om.Item;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;

/**
 * Compiles the stylesheets that a run starts through fn:transform. Saxon's own function runs them: it is given a
 * location under which it finds ours in its cache. See xsltDapPass in ../../runtime/start-pass.xsl.
 */
final class Passes {
  /** FIRST_MUTED_PASS in ../../passes.ts. */
  private static final long FIRST_MUTED = 1L << 30;
  /** Earlier versions ignore the option enable-assertions. */
  private static final boolean HEEDS_ASSERTIONS = Version.getStructuredVersionNumber()[0] >= 12;

  /** A compiled pass, or with a null executable, one that did not compile. */
  private static final class Pass {
    XsltExecutable executable;
    /** How many document numbers Saxon takes for a compile of it. */
    long documents;
  }

  /** The run's passes, or else those of inspections: Saxon learns from each evaluation, so they share no code. */
  private static final class Series {
    final Map<Integer, Pass> byFirstProbe = new HashMap<>();
    /** For each calling run, the stylesheets that Saxon would have kept. */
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

  /** {@code strands} is the main program's highest. {@code setUp} gives a pass the run's clock and listeners. */
  Passes(Job job, int strands, Consumer<Xslt30Transformer> setUp) {
    this.job = job;
    this.setUp = setUp;
    own = new Series(0, strands);
  }

  /** The run that started this one as a pass, or null. */
  Controller callerOf(Controller controller) {
    return callers.get(controller);
  }

  /** Null if the pass is to run as it is. */
  String start(String request, Item node, Controller caller) throws XPathException {
    String[] reply = job.link.request("FOXT0002", "pass", request);
    if (reply[2] == null) return null;
    int firstProbe = Integer.parseInt(reply[3]);
    boolean isCacheable = reply[6] != null;
    Series series = job.gate.isMuted ? muted : own;
    Set<List<Object>> kept = series.kept.computeIfAbsent(caller, each -> new HashSet<>());
    boolean saxonWouldCompile = !isCacheable || kept.add(Arrays.asList(firstProbe, node));

    Pass pass = series.byFirstProbe.get(firstProbe);
    if (pass == null) {
      job.gate.addProbes(firstProbe, reply[7]);
      pass = compile(reply[2], firstProbe, reply[5] != null && HEEDS_ASSERTIONS);
      series.byFirstProbe.put(firstProbe, pass);
    } else if (saxonWouldCompile && pass.executable != null) {
      // Generated ids show the count of documents, which a further compile would have raised.
      job.documents.skipNumbers(pass.documents);
    }
    if (pass.executable == null) return null;

    String location = "urn:xslt-dap:pass:" + firstProbe + (job.gate.isMuted ? ":muted" : "");
    caller.getStylesheetCache().setStylesheetByLocation(location, startedBy(caller, pass.executable));
    String start = String.format(
        "{\"option\":\"stylesheet-location\",\"number\":%s,\"firstProbe\":%s,\"strandShift\":%s}",
        ++series.number, firstProbe, series.strandShift);
    series.strandShift += Integer.parseInt(reply[4]);
    return start + "\n" + location;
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
      compiler.failure.send(job.link, "passRefused");
    }
    return pass;
  }

  /** fn:transform makes its transformer from the executable, which is the one chance to set that up. */
  private XsltExecutable startedBy(Controller caller, XsltExecutable executable) {
    return new XsltExecutable(job.processor, executable.getUnderlyingCompiledStylesheet()) {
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
