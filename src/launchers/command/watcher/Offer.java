package xsltdap;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;
import net.sf.saxon.style.StylesheetPackage;

/**
 * Tells the debugger of a transformation, and answers its questions until it lets go. That happens when the
 * transformation has ended, or on a thread of ours if the user asks for a pause before. ../original.ts is the other end.
 */
final class Offer {
  /** The latest error that this thread has offered. It can go on to fail a transformation further out. */
  private static final ThreadLocal<WeakReference<Throwable>> OFFERED = new ThreadLocal<>();

  private final Channel channel = Channel.get();
  private final int id = channel.open();
  private final Recording recording;
  /** Held by the thread that is talking to the debugger. */
  private final Object turn = new Object();
  private volatile boolean isOfferedEarly;
  private boolean wasDebugged;

  Offer(Recording recording) {
    this.recording = recording;
    channel.onPause(id, () -> {
      if (!isOfferedEarly) Channel.daemon(this::whileRunning).start();
    });
  }

  void afterEnd(Throwable failure) {
    long micros = microsSoFar();
    synchronized (turn) {
      try {
        Compiles.Compiled main = compiled();
        boolean[] hasPasses = {true};
        recording.note(notes -> hasPasses[0] = !notes.passes.isEmpty());
        boolean isIgnored = main != null && main.ignoredAt == channel.revision && failure == null && !hasPasses[0];
        channel.send("ran", id, main == null ? null : main.modules.get(0).systemId, micros);
        if (!wasDebugged && !isIgnored) offer(outcomeOf(failure), failure, micros);
      } catch (RuntimeException | LinkageError | VirtualMachineError ours) {
        channel.send("trouble", id, ours);
      } finally {
        channel.close(id);
      }
    }
  }

  private void whileRunning() {
    isOfferedEarly = true;
    synchronized (turn) {
      try {
        if (!recording.hasEnded && !wasDebugged) offer("running", null, microsSoFar());
      } catch (RuntimeException | LinkageError ours) {
        channel.send("trouble", id, ours);
      } finally {
        isOfferedEarly = wasDebugged;
      }
    }
  }

  private long microsSoFar() {
    return (System.nanoTime() - recording.startTime) / 1000;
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
    return (StylesheetPackage) recording.controller.getExecutable().getTopLevelPackage();
  }

  private Compiles.Compiled compiled() {
    return recording.watcher.compiles.of(topPackage());
  }

  private void offer(String outcome, Throwable thrown, long micros) {
    Compiles.Compiled main = compiled();
    List<Compiles.Compiled> all = new ArrayList<>();
    if (main != null) all.add(main);
    all.addAll(recording.watcher.compiles.usedBy(topPackage()));
    int packages = all.size();
    boolean isWhole = recording.note(notes -> all.addAll(notes.passes.values()));
    Tokens ids = new Tokens();
    for (Compiles.Compiled each : all) ids.add(announced(each));

    String obstacle = main == null ? "compiled" : !isWhole ? "memory" : recording.entry.kind.equals("stream") ? "stream" : null;
    Failure failure = thrown == null ? null : Failure.of(thrown);
    XdmNode source = source();
    String[] messages = {null};
    recording.note(notes -> messages[0] = notes.messages.toString());
    channel.send(
        "offer", id, recording.watcher.id, ids, packages, outcome, obstacle, micros,
        source == null ? null : String.valueOf(source.getUnderlyingNode().getSystemId()).replaceFirst("^null$", ""),
        stampOf(source),
        !recording.controller.getMessageCounters().isEmpty(),
        failure == null ? null : new Tokens().add(failure.fields()),
        messages[0]);

    Questions questions = null;
    for (String[] message; (message = channel.listen(id)) != null; ) {
      if (message[0].equals("release")) {
        wasDebugged = message[2] != null;
        if (main != null && message[3] != null) main.ignoredAt = Integer.parseInt(message[3]);
        return;
      }
      if (questions == null) questions = new Questions(recording, all, source);
      try {
        channel.send("answer", id, questions.answer(new Tokens.Reader(message[2])));
      } catch (Exception | LinkageError | VirtualMachineError failed) {
        channel.send("refusal", id, failed instanceof IllegalStateException ? failed.getMessage() : failed);
      }
    }
  }

  /** Tells the debugger the modules of a package, once, and returns the package's id. */
  private int announced(Compiles.Compiled compiled) {
    synchronized (compiled) {
      if (compiled.isAnnounced) return compiled.id;
      Tokens modules = new Tokens();
      for (ModuleTap.Module each : compiled.modules) modules.add(each.systemId, compiled.modules.indexOf(each.importer), each.href);
      channel.send("package", compiled.id, modules);
      compiled.isAnnounced = true;
      return compiled.id;
    }
  }

  /** The first node that templates are applied to, or else the global context item. */
  private XdmNode source() {
    Entry entry = recording.entry;
    boolean hasSelection = entry.kind.equals("selection") && entry.values.get(0).size() > 0;
    Item item = hasSelection ? entry.values.get(0).itemAt(0).getUnderlyingValue() : recording.controller.getGlobalContextItem();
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
      String stamp = node.getAttributeValue(new QName(recording.watcher.stampAttribute));
      if (stamp != null) return stamp;
    }
    return null;
  }
}
