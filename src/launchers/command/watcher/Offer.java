package xsltdap;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;
import net.sf.saxon.style.StylesheetPackage;

/**
 * Tells the debugger of a transformation, and answers its questions until it lets go. That happens when the
 * transformation has ended, or on a thread of ours if the debugger demands it before. ../held.ts is the other end.
 */
final class Offer {
  /** The latest error that this thread has offered. It can go on to fail a transformation further out. */
  private static final ThreadLocal<WeakReference<Throwable>> OFFERED = new ThreadLocal<>();

  private final Channel channel = Channel.get();
  private final int id = channel.open();
  private final WatchedRun run;
  /** Held by the thread that is talking to the debugger. */
  private final Object turn = new Object();
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile String outcome = "running";
  private volatile Throwable thrown;
  private volatile boolean isOfferedEarly;
  /** Set when a copy that was made early could not follow the run. Only a pause is worth another such copy. */
  private volatile boolean hasLostCopy;
  private boolean wasDebugged;

  Offer(WatchedRun run) {
    this.run = run;
    channel.onDemand(id, millis -> {
      boolean isDue = millis == 0 || (!hasLostCopy && microsSoFar() >= 1000L * millis);
      if (isDue && !isOfferedEarly) Channel.daemon(this::whileRunning).start();
    });
  }

  void afterEnd(Throwable failure) {
    long micros = microsSoFar();
    thrown = failure;
    outcome = outcomeOf(failure);
    ended.countDown();
    synchronized (turn) {
      try {
        Compiles.Compiled main = compiled();
        boolean[] hasPasses = {true};
        run.note(notes -> hasPasses[0] = !notes.passes.isEmpty());
        boolean isIgnored = main != null && main.ignoredAt == channel.revision && failure == null && !hasPasses[0];
        channel.send("ran", id, "stylesheet", main == null ? null : main.modules.get(0).systemId, "micros", micros);
        if (!wasDebugged && !isIgnored) offer(micros);
      } catch (RuntimeException | LinkageError | VirtualMachineError ours) {
        channel.send("trouble", id, "message", ours);
      } finally {
        channel.close(id);
      }
    }
  }

  private void whileRunning() {
    isOfferedEarly = true;
    synchronized (turn) {
      try {
        if (!run.hasEnded && !wasDebugged) offer(microsSoFar());
      } catch (RuntimeException | LinkageError ours) {
        channel.send("trouble", id, "message", ours);
      } finally {
        isOfferedEarly = wasDebugged;
      }
    }
  }

  private long microsSoFar() {
    return (System.nanoTime() - run.startTime) / 1000;
  }

  private static String outcomeOf(Throwable failure) {
    if (failure == null) return "done";
    Throwable earlier = OFFERED.get() == null ? null : OFFERED.get().get();
    int causes = 0;
    for (Throwable cause = failure; cause != null && causes++ < 100; cause = cause.getCause()) {
      if (cause == earlier) return "interrupted";
    }
    OFFERED.set(new WeakReference<>(failure));
    return "failed";
  }

  private StylesheetPackage topPackage() {
    return (StylesheetPackage) run.controller.getExecutable().getTopLevelPackage();
  }

  private Compiles.Compiled compiled() {
    return run.watcher.compiles.of(topPackage());
  }

  private void offer(long micros) {
    Compiles.Compiled main = compiled();
    List<Compiles.Compiled> all = new ArrayList<>();
    if (main != null) all.add(main);
    all.addAll(run.watcher.compiles.usedBy(topPackage()));
    int packages = all.size();

    XdmNode source = source();
    String[] messages = {null};
    boolean isWhole = run.note(notes -> messages[0] = notes.messages.toString());
    String obstacle = main == null ? "compiled" : !isWhole ? "memory" : run.entry.kind.equals("stream") ? "stream" : null;
    channel.send("offer", id, state(all,
        "watcher", run.watcher.id,
        "ownPackages", packages,
        "obstacle", obstacle,
        "micros", micros,
        "source", source == null ? null : Objects.toString(source.getUnderlyingNode().getSystemId(), ""),
        "sourceStamp", stampOf(source),
        "hasMessages", !run.controller.getMessageCounters().isEmpty(),
        "messages", messages[0]));

    Questions questions = null;
    for (Wire.Message message; (message = channel.listen(id)) != null; ) {
      if (message.is("release")) {
        wasDebugged = "debugged".equals(message.get("as"));
        hasLostCopy |= "lost".equals(message.get("as"));
        if (main != null && message.containsKey("ignoredAt")) main.ignoredAt = message.number("ignoredAt");
        return;
      }
      if (questions == null) questions = new Questions(run, all, source);
      try {
        if (message.is("update")) {
          ended.await(message.number("milliseconds"), TimeUnit.MILLISECONDS);
          channel.send("answer", id, state(all));
        } else channel.send("answer", id, "answer", questions.answer(new Tokens.Reader(message.get("question"))));
      } catch (Exception | LinkageError | VirtualMachineError failed) {
        channel.send("refusal", id, "message", failed instanceof IllegalStateException ? failed.getMessage() : failed);
      }
    }
  }

  /** Adds the fields that change while it runs: the state, the packages and the error. The passes so far join {@code all}. */
  private Object[] state(List<Compiles.Compiled> all, Object... further) {
    String now = outcome;
    run.note(notes -> notes.passes.values().stream().filter(pass -> !all.contains(pass)).forEach(all::add));
    List<Object> fields = new ArrayList<>(Arrays.asList(further));
    Collections.addAll(fields, "state", now, "packages", new Tokens().add(all.stream().map(this::announced).toArray()));
    return now.equals("running") || thrown == null ? fields.toArray() : Failure.of(thrown).fields(fields.toArray());
  }

  /** Tells the debugger the modules of a package, once, and returns the package's id. */
  private int announced(Compiles.Compiled compiled) {
    synchronized (compiled) {
      if (compiled.isAnnounced) return compiled.id;
      Tokens modules = new Tokens();
      for (ModuleTap.Module each : compiled.modules) modules.add(each.systemId, compiled.modules.indexOf(each.importer), each.href);
      channel.send("package", compiled.id, "modules", modules);
      compiled.isAnnounced = true;
      return compiled.id;
    }
  }

  /** The first node that templates are applied to, or else the global context item. */
  private XdmNode source() {
    Invocation entry = run.entry;
    boolean hasSelection = entry.kind.equals("selection") && entry.values.get(0).size() > 0;
    Item item = hasSelection ? entry.values.get(0).itemAt(0).getUnderlyingValue() : run.controller.getGlobalContextItem();
    return item instanceof NodeInfo ? new XdmNode((NodeInfo) item) : null;
  }

  /** The first stamp near the top of the source. A wrapper such as DITA's root element for several topics has none. */
  private String stampOf(XdmNode source) {
    if (source == null) return null;
    int elements = 0;
    for (Iterator<XdmNode> each = source.axisIterator(Axis.DESCENDANT_OR_SELF); each.hasNext() && elements < 2; ) {
      XdmNode node = each.next();
      if (node.getNodeKind() != XdmNodeKind.ELEMENT) continue;
      elements++;
      String stamp = node.getAttributeValue(new QName(run.watcher.stampAttribute));
      if (stamp != null) return stamp;
    }
    return null;
  }
}
