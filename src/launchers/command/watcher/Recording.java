package xsltdap;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.sf.saxon.lib.UnparsedTextURIResolver;
import net.sf.saxon.om.DocumentPool;
import net.sf.saxon.trans.XsltController;

/** One transformation of the build, with all that it gets while it runs. Its passes count as part of it. */
final class Recording {
  private static final ThreadLocal<Recording> CURRENT = new ThreadLocal<>();

  /** What the transformation would otherwise let go of. */
  static final class Notes {
    final List<WatchedFunction.Answer> answers = new ArrayList<>();
    /** The text or the error for each encoding and URI. */
    final Map<Object, Object> texts = new HashMap<>();
    /** The text, the module and the line of each message, if the debugger wants them. */
    final Tokens messages = new Tokens();
    final List<DocumentPool> poolsOfPasses = new ArrayList<>();
    final Map<String, Compiles.Compiled> passes = new LinkedHashMap<>();
  }

  final Watcher watcher;
  final XsltController controller;
  final Entry entry;
  final long firstDocument;
  /** When it started, moved on by the time that it has waited for the debugger in a transformation inside it. */
  volatile long startTime = System.nanoTime();
  volatile boolean hasEnded;
  /** The notes are held softly, so that Java drops them before the build would run out of memory. */
  private final SoftReference<Notes> notes = new SoftReference<>(new Notes());
  /** True from a call of fn:transform until its pass starts. Any other transformation on this thread is apart. */
  private boolean expectsPass;

  private Recording(Watcher watcher, XsltController controller, Entry entry) {
    this.watcher = watcher;
    this.controller = controller;
    this.entry = entry;
    firstDocument = Internals.nextDocumentNumber(controller.getConfiguration());
  }

  static Recording current() {
    return CURRENT.get();
  }

  /** Runs a transformation, and then holds its thread for as long as the debugger wants. */
  static Object watch(Watcher watcher, XsltController controller, Entry entry, Watcher.Plain plain) throws Throwable {
    Recording outer = CURRENT.get();
    if (outer != null && outer.expectsPass) {
      outer.note(notes -> notes.poolsOfPasses.add(controller.getDocumentPool()));
      return outer.expecting(false, () -> outer.withTexts(controller, plain));
    }
    Recording recording = new Recording(watcher, controller, entry);
    Offer offer = new Offer(recording);
    Throwable failure = null;
    CURRENT.set(recording);
    try {
      return recording.withTexts(controller, watcher.notesMessages ? () -> MessageTap.around(controller, recording, plain) : plain);
    } catch (Throwable thrown) {
      failure = thrown;
      throw thrown;
    } finally {
      recording.hasEnded = true;
      CURRENT.remove();
      long end = System.nanoTime();
      offer.afterEnd(failure);
      if (outer != null) {
        outer.startTime += System.nanoTime() - end;
        CURRENT.set(outer);
      }
    }
  }

  /** Runs a call of fn:transform. */
  static Object startingPass(Watcher.Plain plain) throws Throwable {
    Recording recording = CURRENT.get();
    return recording == null ? plain.run() : recording.expecting(true, plain);
  }

  /** Notes a compiled stylesheet if it is for a pass. Of one that is compiled again and again, the first will do. */
  static void notePass(Compiles.Compiled compiled) {
    Recording recording = CURRENT.get();
    if (recording == null || !recording.expectsPass) return;
    StringBuilder key = new StringBuilder();
    for (ModuleTap.Module module : compiled.modules) key.append(module.systemId).append(' ');
    recording.note(notes -> notes.passes.putIfAbsent(key.toString(), compiled));
  }

  /** Reads or changes the notes. Returns false if they are gone. */
  synchronized boolean note(Consumer<Notes> action) {
    Notes kept = notes.get();
    if (kept != null) action.accept(kept);
    return kept != null;
  }

  private Object expecting(boolean pass, Watcher.Plain plain) throws Throwable {
    boolean before = expectsPass;
    expectsPass = pass;
    try {
      return plain.run();
    } finally {
      expectsPass = before;
    }
  }

  private Object withTexts(XsltController running, Watcher.Plain plain) throws Throwable {
    UnparsedTextURIResolver own = running.getUnparsedTextURIResolver();
    if (own == null) return plain.run();
    running.setUnparsedTextURIResolver(TextResolver.around(own, this));
    try {
      return plain.run();
    } finally {
      running.setUnparsedTextURIResolver(own);
    }
  }
}
