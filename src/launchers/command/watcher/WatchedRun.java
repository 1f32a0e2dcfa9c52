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
final class WatchedRun {
  private static final ThreadLocal<WatchedRun> CURRENT = new ThreadLocal<>();

  /** What the transformation would otherwise let go of. */
  static final class Notes {
    final List<Answer> answers = new ArrayList<>();
    /** The text or the error for each encoding and URI. */
    final Map<Object, Object> texts = new HashMap<>();
    /** The text, the module and the line of each message, if the debugger wants them. */
    final Tokens messages = new Tokens();
    final List<DocumentPool> poolsOfPasses = new ArrayList<>();
    final Map<String, Compiles.Compiled> passes = new LinkedHashMap<>();
  }

  final Watcher watcher;
  final XsltController controller;
  final Invocation entry;
  final long firstDocument;
  /** When it started, moved on by the time that it has waited for the debugger in a transformation inside it. */
  volatile long startTime = System.nanoTime();
  volatile boolean hasEnded;
  /** The notes are held softly, so that Java drops them before the build would run out of memory. */
  private final SoftReference<Notes> notes = new SoftReference<>(new Notes());
  /** True from a call of fn:transform until its pass starts. Any other transformation on this thread is apart. */
  private boolean expectsPass;

  private WatchedRun(Watcher watcher, XsltController controller, Invocation entry) {
    this.watcher = watcher;
    this.controller = controller;
    this.entry = entry;
    firstDocument = Internals.nextDocumentNumber(controller.getConfiguration());
  }

  /** Notes the answers of an extension function for the copy, which must not call it again. */
  static WatchedFunction.Caller noting(WatchedFunction function) {
    return (context, arguments, own) -> {
      WatchedRun run = CURRENT.get();
      if (run == null) return own.call(arguments);
      Answer answer = new Answer(function, arguments.length);
      try {
        return answer.take(arguments, own);
      } finally {
        answer.nextDocument = Internals.nextDocumentNumber(run.controller.getConfiguration());
        run.note(notes -> notes.answers.add(answer));
      }
    };
  }

  /** Runs a transformation, and then holds its thread for as long as the debugger wants. */
  static Object watch(Watcher watcher, XsltController controller, Invocation entry, Watcher.Plain plain) throws Throwable {
    WatchedRun outer = CURRENT.get();
    if (outer != null && outer.expectsPass) {
      outer.note(notes -> notes.poolsOfPasses.add(controller.getDocumentPool()));
      return outer.expecting(false, () -> outer.withTexts(controller, plain));
    }
    WatchedRun run = new WatchedRun(watcher, controller, entry);
    Offer offer = new Offer(run);
    Throwable failure = null;
    CURRENT.set(run);
    try {
      return run.withTexts(controller, watcher.notesMessages ? () -> MessageTap.around(controller, run, plain) : plain);
    } catch (Throwable thrown) {
      failure = thrown;
      throw thrown;
    } finally {
      run.hasEnded = true;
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
    WatchedRun run = CURRENT.get();
    return run == null ? plain.run() : run.expecting(true, plain);
  }

  /** Notes a compiled stylesheet if it is for a pass. Of one that is compiled again and again, the first will do. */
  static void notePass(Compiles.Compiled compiled) {
    WatchedRun run = CURRENT.get();
    if (run == null || !run.expectsPass) return;
    StringBuilder key = new StringBuilder();
    for (ModuleTap.Module module : compiled.modules) key.append(module.systemId).append(' ');
    run.note(notes -> notes.passes.putIfAbsent(key.toString(), compiled));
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
