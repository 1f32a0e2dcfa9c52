package xsltdap;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import net.sf.saxon.lib.StandardUnparsedTextResolver;
import net.sf.saxon.lib.UnparsedTextURIResolver;
import net.sf.saxon.trans.XPathException;

/** Notes what unparsed-text() and json-doc() read, unless it is a plain file, which the copy can read itself. */
final class TextResolver implements InvocationHandler {
  private final UnparsedTextURIResolver own;
  private final WatchedRun run;

  private TextResolver(UnparsedTextURIResolver own, WatchedRun run) {
    this.own = own;
    this.run = run;
  }

  /** The resolver is a dynamic proxy, because the interface differs between Saxon's versions. */
  static UnparsedTextURIResolver around(UnparsedTextURIResolver own, WatchedRun run) {
    if (Proxy.isProxyClass(own.getClass()) && Proxy.getInvocationHandler(own) instanceof TextResolver) return own;
    Class<?>[] interfaces = {UnparsedTextURIResolver.class};
    return (UnparsedTextURIResolver) Proxy.newProxyInstance(TextResolver.class.getClassLoader(), interfaces, new TextResolver(own, run));
  }

  @Override
  public Object invoke(Object resolver, Method method, Object[] args) throws Throwable {
    if (!method.getName().equals("resolve")) return Hooks.plain(method, own, args);
    URI uri = (URI) args[0];
    boolean isPlainFile = own.getClass() == StandardUnparsedTextResolver.class && "file".equals(uri.getScheme());
    if (isPlainFile) return Hooks.plain(method, own, args);
    String key = args[1] + " " + uri;
    Reader reader;
    try {
      reader = (Reader) Hooks.plain(method, own, args);
    } catch (XPathException failed) {
      run.note(notes -> notes.texts.put(key, failed));
      throw failed;
    }
    if (reader == null) return null;
    Object token = new Object();
    run.note(notes -> notes.texts.put(token, new StringBuilder()));
    return new FilterReader(reader) {
      @Override
      public int read() throws IOException {
        char[] one = new char[1];
        return read(one, 0, 1) < 0 ? -1 : one[0];
      }

      @Override
      public int read(char[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        run.note(notes -> {
          StringBuilder text = ((StringBuilder) notes.texts.get(token)).append(buffer, offset, Math.max(count, 0));
          // A text can be opened several times, and not always be read to its end.
          Object longest = notes.texts.get(key);
          if (!(longest instanceof StringBuilder) || ((StringBuilder) longest).length() < text.length()) notes.texts.put(key, text);
        });
        return count;
      }
    };
  }
}
