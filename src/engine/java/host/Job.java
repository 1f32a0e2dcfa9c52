package xsltdap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;

/**
 * A thread that compiles a stylesheet, waits, and runs it once. Nothing is used twice: Saxon 12 learns from each
 * evaluation whether to be lazy in the next, so a second run of the same code could pass its probes in another order.
 */
final class Job {
  private static final long STACK_BYTES = 1L << 30;
  private static final ThreadLocal<Job> CURRENT = new InheritableThreadLocal<>();

  final Link link;
  /** Whether the inputs are a recording's, which may be a stranger's. */
  final boolean isReplay;
  /** Why the stylesheet may run no class, or null if it may. See Seal. */
  final String seal;
  final Gate gate;
  final Documents documents;
  final Pause pause;
  final BuiltInRules builtInRules;
  final Packages packages;
  final Lookups lookups;
  final Inputs inputs = new Inputs(this);
  final AtomicBoolean isFirstRule = new AtomicBoolean(true);
  /** The counts of xsltDapTurn. */
  final Map<String, Integer> turns = new HashMap<>();
  final Replacements replacements = new Replacements();
  final List<LayerExpression> layers = new ArrayList<>();
  Processor processor;
  /** Compiles the passes of the run. It is null until the run has begun. */
  Passes passes;
  boolean checksAssertions;

  Job(Link link, Wire.Message order) {
    this.link = link;
    isReplay = order.isSet("isReplay");
    seal = order.get("seal");
    gate = new Gate(link);
    documents = new Documents(link, gate);
    pause = new Pause(link, gate, documents);
    builtInRules = new BuiltInRules(link, gate);
    packages = new Packages(gate);
    lookups = new Lookups(link);
    Thread thread = new Thread(null, () -> work(order), "transformation", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
  }

  /** The job that this thread works for. Code in Saxon's configuration asks, as several jobs can share one. */
  static Job current() {
    return CURRENT.get();
  }

  /** Takes a message from the adapter. It is called on the JVM's main thread, so steering reaches a busy run. */
  void receive(Wire.Message message) {
    if (message.is("steer")) gate.steer(message);
    else link.deliver(message);
  }

  private void work(Wire.Message order) {
    CURRENT.set(this);
    try {
      XsltExecutable executable = compile(order);
      if (executable == null) return;
      link.send("compiled");
      new JobRun(this, executable).run(link.listen());
    } catch (Link.Killed killed) {
      // Nobody waits for a result.
    } catch (Throwable thrown) {
      link.send("failed", Failure.of(thrown));
    } finally {
      link.send("over");
    }
  }

  /** Compiles the stylesheet. After a static error, it sends that to the adapter and returns null. */
  private XsltExecutable compile(Wire.Message order) throws SaxonApiException, XPathException {
    if (order.isSet("isCopy")) documents.copy = new Copy(this);
    if (order.isSet("isCopy") || isReplay) CopiedSettings.apply(this);
    else LiveExtensions.join(this, order.get("transformation"), order.isSet("callsMethods"));
    StylesheetCompiler compiler = new StylesheetCompiler(this, checksAssertions);
    for (Tokens.Reader in = new Tokens.Reader(order.get("packages")); in.hasNext(); ) {
      compiler.offerPackage(in.next(), in.next(), in.next());
    }
    XsltExecutable executable = compiler.compile(order.get("main"), 0);
    if (executable == null) link.send("failed", compiler.failure);
    return executable;
  }
}
