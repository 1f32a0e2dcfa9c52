package xsltdap;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.Configuration;
import net.sf.saxon.lib.CollationURIResolver;
import net.sf.saxon.lib.StringCollator;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.Int64Value;

/** Gives a copy its original's collations. Those that are the build's own compare their strings in the build. */
final class CopiedCollations implements CollationURIResolver {
  private final CollationURIResolver saxons;
  private final Map<String, StringCollator> known = new HashMap<>();

  CopiedCollations(CollationURIResolver saxons) {
    this.saxons = saxons;
  }

  @Override
  public StringCollator resolve(String uri, Configuration config) throws XPathException {
    if (!known.containsKey(uri)) known.put(uri, find(uri, config));
    return known.get(uri);
  }

  private StringCollator find(String uri, Configuration config) throws XPathException {
    Tokens.Reader in = Job.current().inputs.ask("collation", uri);
    String className = in.next();
    if (className == null) return null;
    // A resolver of the build's own usually hands Saxon's URIs on to Saxon.
    boolean isSaxons = in.nextBoolean() || uri.matches("http://(saxon\\.sf\\.net|www\\.w3\\.org)/.*");
    StringCollator own = isSaxons ? saxons.resolve(uri, config) : null;
    if (own != null && own.getClass().getName().equals(className)) return own;
    // The collator is a dynamic proxy, because the interface differs between Saxon's versions.
    return (StringCollator) Proxy.newProxyInstance(StringCollator.class.getClassLoader(), new Class<?>[] {StringCollator.class}, new Remote(uri));
  }

  private final class Remote implements InvocationHandler {
    private final String uri;
    private final Map<List<String>, Integer> answers = new HashMap<>();

    Remote(String uri) {
      this.uri = uri;
    }

    @Override
    public Object invoke(Object collator, Method method, Object[] args) throws Exception {
      switch (method.getName()) {
        case "getCollationURI":
          return uri;
        case "compareStrings":
          return ask("compare", args[0], args[1]);
        case "comparesEqual":
          return ask("compare", args[0], args[1]) == 0;
        case "isEqualToEmpty":
          return ask("compare", args[0], "") == 0;
        case "getCollationKey":
          return new Int64Value(ask("key", args[0], ""));
        default:
          return method.invoke(this, args);
      }
    }

    private int ask(String question, Object first, Object second) {
      return answers.computeIfAbsent(
          List.of(question, first.toString(), second.toString()), key -> Job.current().inputs.ask(question, uri, first, second).nextInt());
    }
  }
}
