package xsltdap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import net.sf.saxon.expr.instruct.GlobalParameterSet;
import net.sf.saxon.style.Compilation;
import net.sf.saxon.style.PrincipalStylesheetModule;
import net.sf.saxon.style.StylesheetPackage;

/** Remembers what each stylesheet was compiled from, for as long as the build keeps that stylesheet. */
final class Compiles {
  /** The modules of one package, the main one first. */
  static final class Compiled {
    final int id = Channel.get().newId();
    final List<ModuleTap.Module> modules = new ArrayList<>();
    GlobalParameterSet params;
    boolean checksAssertions;
    boolean isAnnounced;
    /** The channel's revision at which the debugger wanted none of its runs that succeed. */
    volatile int ignoredAt = -1;
  }

  /** What one thread is compiling. A static expression or a used package can start one compile inside another. */
  private static final class Progress {
    final Deque<ModuleTap> taps = new ArrayDeque<>();
    final Deque<Compiled> reading = new ArrayDeque<>();
    /** The package whose modules were read last. Saxon reads them before compilePackage, or at its start. */
    Compiled read;
    /** Where to put the next package that is read, for a compilePackage that has none yet. */
    Compiled[] waiting;
  }

  private final Map<StylesheetPackage, Compiled> byPackage = Collections.synchronizedMap(new WeakHashMap<>());
  private final ThreadLocal<Progress> progress = ThreadLocal.withInitial(Progress::new);

  /** Null for a stylesheet that was loaded in compiled form. */
  Compiled of(StylesheetPackage compiled) {
    return byPackage.get(compiled);
  }

  /** The packages that a package uses, directly or not. */
  List<Compiled> usedBy(StylesheetPackage top) {
    List<Compiled> used = new ArrayList<>();
    for (StylesheetPackage each : top.getUsedPackages()) {
      if (of(each) != null) used.add(of(each));
      used.addAll(usedBy(each));
    }
    return used;
  }

  Object readModule(ModuleTap tap, Watcher.Plain plain) throws Throwable {
    Progress now = progress.get();
    ModuleTap importer = now.taps.peek();
    boolean isMain = importer == null || importer.reference == null;
    if (!isMain) {
      tap.module.importer = importer.module;
      tap.module.href = importer.referenceHref();
    }
    Compiled compiled = isMain ? new Compiled() : now.reading.peek();
    compiled.modules.add(tap.module);
    Compiled[] waiting = now.waiting;
    now.waiting = null;
    now.taps.push(tap);
    now.reading.push(compiled);
    try {
      plain.run();
    } finally {
      now.taps.pop();
      now.reading.pop();
    }
    if (!isMain || tap.isExport()) return null;
    if (waiting == null) now.read = compiled;
    // Saxon reads a simplified stylesheet a second time, from its own tree.
    else if (waiting[0] == null) waiting[0] = compiled;
    return null;
  }

  Object compile(Compilation compilation, Watcher.Plain plain) throws Throwable {
    Progress now = progress.get();
    Compiled[] own = {now.read};
    now.read = null;
    now.waiting = own;
    PrincipalStylesheetModule result;
    try {
      result = (PrincipalStylesheetModule) plain.run();
    } finally {
      now.waiting = null;
    }
    Compiled compiled = own[0];
    if (compiled == null) return result;
    compiled.params = new GlobalParameterSet(compilation.getParameters());
    compiled.checksAssertions = compilation.getCompilerInfo().isAssertionsEnabled();
    byPackage.put(result.getStylesheetPackage(), compiled);
    WatchedRun.notePass(compiled);
    return result;
  }
}
