package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Map;
import java.util.Set;

/**
 * Joins every JVM of a build, and routes a few methods of its XSLT processors through {@link Hooks}. It is on the boot class path,
 * where any class loader finds it, and so cannot see Saxon itself: that is left to ../watcher.
 */
public final class Agent implements ClassFileTransformer {
  /** A class that Saxon has had since version 10. */
  private static final String SINCE_10 = "net/sf/saxon/event/Outputter.class";

  /** The agent of this JVM. */
  static Agent instance;

  final File folder;
  private final Instrumentation instrumentation;
  private boolean hooksProcesses;
  private final boolean recordsJaxp = System.getenv("XSLT_DAP_OFFERS") != null;

  private Agent(File folder, Instrumentation instrumentation) {
    this.folder = folder;
    this.instrumentation = instrumentation;
  }

  /** {@code folder} is the launch's private one. A JVM that starts after the launch has ended finds none. */
  public static void premain(String folder, Instrumentation instrumentation) {
    // A child JVM can be given the agent twice, by an argument and by the environment.
    if (instance != null) return;
    Agent agent = new Agent(new File(folder), instrumentation);
    instance = agent;
    // Another agent, such as Gradle's, may hand on a class without the changes of one that cannot retransform.
    if (agent.note("java", System.getProperty("java.version"))) instrumentation.addTransformer(agent, true);
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (name == null) return null;
    if (name.equals("java/lang/ProcessBuilder")) {
      // A class that was loaded before this agent cannot get more methods.
      hooksProcesses |= redefined == null;
      return hooksProcesses ? opened("java.lang.Object", name, loader, bytes, "start()") : null;
    }
    String[] jaxp = recordsJaxp ? JaxpClasses.methodsOf(name) : null;
    if (jaxp != null && !(name.startsWith("net/sf/saxon/") && isWatchable(loader))) {
      if (name.equals("net/sf/saxon/PreparedStylesheet")) note("saxon", locationOf(domain));
      return opened("javax.xml.transform.Source", name, loader, bytes, jaxp);
    }
    switch (name) {
      case "net/sf/saxon/PreparedStylesheet":
        if (!isWatchable(loader)) note("saxon", locationOf(domain));
        return null;
      case "net/sf/saxon/Configuration":
        if (isWatchable(loader)) Channel.begin(folder);
        return null;
      case "net/sf/saxon/trans/XsltController":
        return hooked(loader, bytes, "applyTemplates(", "applyStreamingTemplates(", "callTemplate(");
      case "net/sf/saxon/s9api/Xslt30Transformer":
        return hooked(loader, bytes, "callFunction(");
      case "net/sf/saxon/style/StylesheetModule":
        return hooked(loader, bytes, "sendStylesheetSource(");
      case "net/sf/saxon/style/Compilation":
        return hooked(loader, bytes, "compilePackage(");
      case "net/sf/saxon/functions/TransformFn":
        return hooked(loader, bytes, "call(");
      case "net/sf/saxon/functions/IntegratedFunctionLibrary":
        return hooked(loader, bytes, "registerFunction(");
      default:
        return null;
    }
  }

  private static boolean isWatchable(ClassLoader loader) {
    return loader != null && loader.getResource(SINCE_10) != null;
  }

  private byte[] hooked(ClassLoader loader, byte[] bytes, String... methods) {
    return isWatchable(loader) ? patched(loader, bytes, methods) : null;
  }

  /** A class of the JDK is in a module, that of {@code neighbour}, which must let {@link Hooks} call the renamed methods. */
  private byte[] opened(String neighbour, String name, ClassLoader loader, byte[] bytes, String... methods) {
    try {
      for (Method redefine : Instrumentation.class.getMethods()) {
        if (loader != null || !redefine.getName().equals("redefineModule")) continue;
        Method moduleOf = Class.class.getMethod("getModule");
        Set<Object> ours = Collections.singleton(moduleOf.invoke(Agent.class));
        Map<String, Set<Object>> opens = Collections.singletonMap(name.substring(0, name.lastIndexOf('/')).replace('/', '.'), ours);
        Object module = moduleOf.invoke(Class.forName(neighbour));
        redefine.invoke(instrumentation, module, ours, Collections.emptyMap(), opens, Collections.emptySet(), Collections.emptyMap());
      }
    } catch (ReflectiveOperationException failed) {
      note("unpatched", failed.toString());
      return null;
    }
    return patched(loader, bytes, methods);
  }

  private byte[] patched(ClassLoader loader, byte[] bytes, String... methods) {
    try {
      Class.forName(Hooks.class.getName(), false, loader);
      return new ClassPatcher(bytes).hook(methods);
    } catch (ClassNotFoundException hidden) {
      note("hidden", loader.getClass().getName());
    } catch (IOException | RuntimeException failed) {
      note("unpatched", failed.toString());
    }
    return null;
  }

  private static String locationOf(ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    return source == null ? "" : String.valueOf(source.getLocation());
  }

  /** Adds a line to the file that ../unwatched.ts reads when the build has ended. */
  boolean note(String kind, String detail) {
    try (OutputStream out = new FileOutputStream(new File(folder, "used"), true)) {
      out.write((kind + "\t" + detail + "\n").getBytes(UTF_8));
      return true;
    } catch (IOException launchIsOver) {
      return false;
    }
  }
}
