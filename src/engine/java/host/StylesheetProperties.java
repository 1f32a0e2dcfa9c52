package xsltdap;

import java.util.LinkedHashSet;
import java.util.Properties;
import java.util.Set;

/** The JVM's system properties. Those that a stylesheet reads are inputs, and so can be a build's or a recording's. */
final class StylesheetProperties extends Properties {
  StylesheetProperties(Properties own) {
    putAll(own);
    // Java reads properties while it holds the lock of a signed jar. Loading Job only then could deadlock with another thread.
    Job.current();
  }

  @Override
  public String getProperty(String name) {
    return isAskedByStylesheet() ? Job.current().inputs.once(super.getProperty(name), "property", name) : super.getProperty(name);
  }

  @Override
  public Set<Object> keySet() {
    if (!isAskedByStylesheet()) return super.keySet();
    return new LinkedHashSet<>(Job.current().inputs.offer(new Tokens().add(super.keySet().toArray()), new Tokens().add("properties")).rest());
  }

  /** Saxon's system-property() has no hook, so it is told from Java's own readers by the stack. */
  private static boolean isAskedByStylesheet() {
    return Job.current() != null && StackWalker.getInstance().walk(frames ->
        frames.limit(4).anyMatch(frame -> frame.getClassName().matches("net\\.sf\\.saxon\\.functions\\.\\w*SystemPropert.*")));
  }
}
