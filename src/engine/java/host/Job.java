package xsltdap;

import java.util.ArrayList;
import java.util.List;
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

  final Link link;
  final Gate gate;
  final Documents documents;
  final Pause pause;
  final BuiltInRules builtInRules;
  final Replacements replacements = new Replacements();
  final List<LayerExpression> layers = new ArrayList<>();
  Processor processor;
  /** Compiles the passes of the run. It is null until the run has begun. */
  Passes passes;
  /** Set if the stylesheet is that of a transformation in a build. */
  Copy copy;
  boolean checksAssertions;

  /** {@code order} is the message that ../job.ts sends: the main module, whether it is a build's, and its packages. */
  Job(Link link, String[] order) {
    this.link = link;
    gate = new Gate(link);
    documents = new Documents(link, gate);
    pause = new Pause(link, gate, documents);
    builtInRules = new BuiltInRules(link, gate);
    Thread thread = new Thread(null, () -> work(order), "transformation", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
  }

  /** Takes a message from the adapter. It is called on the JVM's main thread, so steering reaches a busy run. */
  void receive(String[] message) {
    if (message[0].equals("steer")) gate.steer(message);
    else link.deliver(message);
  }

  /** Has the job's thread end at its next probe or request. If it never gets there, the adapter replaces the JVM. */
  void kill() {
    link.kill();
  }

  private void work(String[] order) {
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
  private XsltExecutable compile(String[] order) throws SaxonApiException, XPathException {
    processor = SaxonSetup.newProcessor(this);
    HostFunctions.register(processor, this);
    if (order[3] == null) {
      CopiedSettings.restoreJvm();
      Extensions.register(processor);
      SaxonSetup.initialize(this);
    } else {
      copy = new Copy(this);
      documents.copy = copy;
      CopiedSettings.apply(this);
    }
    StylesheetCompiler compiler = new StylesheetCompiler(this, checksAssertions);
    for (int i = 4; i < order.length; i += 3) compiler.offerPackage(order[i], order[i + 1], order[i + 2]);
    XsltExecutable executable = compiler.compile(order[2], 0);
    if (executable == null) link.send("failed", compiler.failure);
    return executable;
  }
}
