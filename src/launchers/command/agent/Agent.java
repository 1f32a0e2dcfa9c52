package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.CodeSource;
import java.security.ProtectionDomain;

/**
 * Joins every JVM of a build, and routes a few of Saxon's methods through {@link Hooks}. It is on the boot class path,
 * where any class loader finds it, and so cannot see Saxon itself: that is left to ../watcher.
 */
public final class Agent implements ClassFileTransformer {
  /** A class that Saxon has had since version 10. */
  private static final String SINCE_10 = "net/sf/saxon/event/Outputter.class";

  private final File folder;

  private Agent(File folder) {
    this.folder = folder;
  }

  /** {@code folder} is the launch's private one. A JVM that starts after the launch has ended finds none. */
  public static void premain(String folder, Instrumentation instrumentation) {
    Agent agent = new Agent(new File(folder));
    if (agent.note("java", System.getProperty("java.version"))) instrumentation.addTransformer(agent);
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (name == null || redefined != null) return null;
    switch (name) {
      case "com/sun/org/apache/xalan/internal/xsltc/trax/TemplatesImpl":
        return noted("jdk", domain);
      case "org/apache/xalan/templates/StylesheetRoot":
      case "org/apache/xalan/xsltc/trax/TemplatesImpl":
        return noted("xalan", domain);
      case "com/icl/saxon/Controller":
        return noted("saxon6", domain);
      case "net/sf/saxon/PreparedStylesheet":
        return isWatchable(loader) ? null : noted("saxon", domain);
      case "net/sf/saxon/Configuration":
        if (isWatchable(loader)) Channel.begin(folder);
        return null;
      case "net/sf/saxon/trans/XsltController":
        return hooked(loader, bytes, "applyTemplates", "applyStreamingTemplates", "callTemplate");
      case "net/sf/saxon/s9api/Xslt30Transformer":
        return hooked(loader, bytes, "callFunction");
      case "net/sf/saxon/style/StylesheetModule":
        return hooked(loader, bytes, "sendStylesheetSource");
      case "net/sf/saxon/style/Compilation":
        return hooked(loader, bytes, "compilePackage");
      case "net/sf/saxon/functions/TransformFn":
        return hooked(loader, bytes, "call");
      case "net/sf/saxon/functions/IntegratedFunctionLibrary":
        return hooked(loader, bytes, "registerFunction");
      default:
        return null;
    }
  }

  private static boolean isWatchable(ClassLoader loader) {
    return loader != null && loader.getResource(SINCE_10) != null;
  }

  private byte[] hooked(ClassLoader loader, byte[] bytes, String... methods) {
    if (!isWatchable(loader)) return null;
    try {
      loader.loadClass(Hooks.class.getName());
      return new ClassPatcher(bytes).hook(methods);
    } catch (ClassNotFoundException hidden) {
      note("hidden", loader.getClass().getName());
    } catch (IOException | RuntimeException failed) {
      note("unpatched", failed.toString());
    }
    return null;
  }

  private byte[] noted(String processor, ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    note(processor, source == null ? "" : String.valueOf(source.getLocation()));
    return null;
  }

  /** Adds a line to the file that ../unwatched.ts reads when the build has ended. */
  private boolean note(String kind, String detail) {
    try (OutputStream out = new FileOutputStream(new File(folder, "used"), true)) {
      out.write((kind + "\t" + detail + "\n").getBytes(UTF_8));
      return true;
    } catch (IOException launchIsOver) {
      return false;
    }
  }
}
