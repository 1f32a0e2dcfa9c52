package xsltdap;

import java.io.File;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;

/** Hands each hooked call on: that of a Saxon 10 or later to the watcher for that Saxon, if there is one. */
public final class Hooks {
  /** Follows a hooked method's name in the new name of its original. */
  public static final String PLAIN = "$plain";

  private static final ClassValue<Map<String, Method>> ORIGINALS = new ClassValue<Map<String, Method>>() {
    @Override
    protected Map<String, Method> computeValue(Class<?> owner) {
      Map<String, Method> originals = new HashMap<>();
      for (Method method : owner.getDeclaredMethods()) {
        if (!method.getName().contains(PLAIN)) continue;
        method.setAccessible(true);
        originals.put(method.getName(), method);
      }
      return originals;
    }
  };

  private static final ClassValue<Boolean> IS_JAXP = new ClassValue<Boolean>() {
    @Override
    protected Boolean computeValue(Class<?> owner) {
      return JaxpClasses.methodsOf(owner.getName().replace('.', '/')) != null;
    }
  };

  /** By Saxon's class Version, of which each class loader with a Saxon has its own. */
  private static final ClassValue<AtomicReference<InvocationHandler>> WATCHERS = new ClassValue<AtomicReference<InvocationHandler>>() {
    @Override
    protected AtomicReference<InvocationHandler> computeValue(Class<?> version) {
      return new AtomicReference<>(loadWatcher(version.getClassLoader()));
    }
  };

  public static Object call(Class<?> owner, String plainName, Object self, Object[] args) throws Throwable {
    Method original = ORIGINALS.get(owner).get(plainName);
    try {
      String name = plainName.substring(0, plainName.indexOf(PLAIN));
      if (owner == ProcessBuilder.class) return ChildJvms.start((ProcessBuilder) self, original);
      if (IS_JAXP.get(owner)) return Jaxp.call(name, original, self, args);
      InvocationHandler watcher = WATCHERS.get(Class.forName("net.sf.saxon.Version", false, owner.getClassLoader())).get();
      return watcher == null || !Channel.get().isOpen() ? plain(original, self, args) : watcher.invoke(self, original, args);
    } catch (Throwable thrown) {
      hideOurFrames(thrown);
      throw thrown;
    }
  }

  /** Runs the class's own method. */
  public static Object plain(Method original, Object self, Object[] args) throws Throwable {
    try {
      return original.invoke(self, args);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  /** Asks the debugger for a watcher that is compiled against this Saxon. The debugger tells the user if it has none. */
  private static InvocationHandler loadWatcher(ClassLoader saxon) {
    Channel channel = Channel.get();
    int id = channel.open();
    try {
      URL version = saxon.getResource("net/sf/saxon/Version.class");
      channel.send("saxon", id, "saxon", version, "resolver", saxon.getResource("org/xmlresolver/Resolver.class"));
      Wire.Message reply = channel.listen(id);
      if (reply == null || !reply.containsKey("jar")) return null;
      ClassLoader loader = new URLClassLoader(new URL[] {new File(reply.get("jar")).toURI().toURL()}, saxon);
      return (InvocationHandler) loader.loadClass("xsltdap.Watcher").getConstructor(int.class, Wire.Message.class).newInstance(id, reply);
    } catch (Exception | LinkageError failed) {
      channel.send("trouble", id, "message", failed);
      return null;
    } finally {
      channel.close(id);
    }
  }

  /** Makes an exception's stack traces what they would be without us, as the build may print them. */
  private static void hideOurFrames(Throwable thrown) {
    // The limit ends a chain of causes that loops.
    for (int causes = 0; thrown != null && causes < 100; thrown = thrown.getCause(), causes++) {
      StackTraceElement[] frames = thrown.getStackTrace();
      List<StackTraceElement> kept = new ArrayList<>();
      for (int i = 0; i < frames.length; i++) {
        StackTraceElement frame = frames[i];
        int end = frame.getMethodName().indexOf(PLAIN);
        if (end >= 0) {
          String name = frame.getMethodName().substring(0, end);
          kept.add(new StackTraceElement(frame.getClassName(), name, frame.getFileName(), frame.getLineNumber()));
          while (i < frames.length && !(frames[i].getMethodName().equals(name) && frames[i].getClassName().equals(frame.getClassName()))) i++;
        } else if (!frame.getClassName().startsWith("xsltdap.")) kept.add(frame);
      }
      thrown.setStackTrace(kept.toArray(new StackTraceElement[0]));
    }
  }
}
