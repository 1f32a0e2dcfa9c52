package xsltdap;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.xml.transform.Result;
import javax.xml.transform.Source;
import javax.xml.transform.Templates;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.URIResolver;
import javax.xml.transform.sax.TransformerHandler;

/** The recorder for JAXP. Each hooked call goes on to the processor's own method, and what passes through it is noted. */
final class Jaxp {
  /** A stylesheet as it was compiled. */
  static final class Compiled {
    String processor;
    /** It is null if the stylesheet did not come through {@code newTemplates}. */
    TappedSource stylesheet;
    String key = "unknown";
    final List<TappedResolver.Answer> resolved = new ArrayList<>();
  }

  /** What a Transformer has been given. */
  static final class Setup {
    Compiled compiled;
    final Map<String, Object> params = new LinkedHashMap<>();
  }

  private static final Map<Object, Compiled> TEMPLATES = Collections.synchronizedMap(new WeakHashMap<Object, Compiled>());
  private static final Map<Object, Setup> TRANSFORMERS = Collections.synchronizedMap(new WeakHashMap<Object, Setup>());
  private static final Map<Object, JaxpRun> HANDLERS = Collections.synchronizedMap(new WeakHashMap<Object, JaxpRun>());

  static Object call(String name, Method original, Object self, Object[] args) throws Throwable {
    if (self instanceof TransformerFactory && name.equals("newTemplates")) return compile((TransformerFactory) self, original, args);
    if (self instanceof TransformerHandler) return receive(name, (TransformerHandler) self, original, args);
    Setup setup = TRANSFORMERS.get(self);
    // XSLTC's TransformerHandler ends by calling transform without a source.
    if (setup != null && name.equals("transform") && args[0] != null) {
      JaxpRun run = new JaxpRun(setup);
      args[0] = run.tap((Source) args[0]);
      args[1] = run.tap((Result) args[1]);
      return run.perform((Transformer) self, original, self, args);
    }
    Object answer = Hooks.plain(original, self, args);
    // A factory's own newTransformer() makes one that only copies.
    if (self instanceof Templates && answer != null) noteTransformer(self, (Transformer) answer, original);
    else if (setup != null && name.equals("setParameter")) setup.params.put((String) args[0], args[1]);
    else if (setup != null && !name.equals("transform")) setup.params.clear();
    return answer;
  }

  private static Object compile(TransformerFactory factory, Method original, Object[] args) throws Throwable {
    Compiled compiled = new Compiled();
    compiled.processor = JaxpClasses.processorOf(original.getDeclaringClass());
    compiled.stylesheet = new TappedSource((Source) args[0], true);
    args[0] = compiled.stylesheet.source;
    URIResolver own = factory.getURIResolver();
    boolean isTapped = TappedResolver.suits(own);
    List<TappedResolver.Answer> outer = TappedResolver.noteIn(compiled.resolved);
    if (isTapped) factory.setURIResolver(new TappedResolver(own));
    try {
      Object templates = Hooks.plain(original, factory, args);
      compiled.key = compiled.stylesheet.key();
      if (templates != null) TEMPLATES.put(templates, compiled);
      return templates;
    } finally {
      if (isTapped) factory.setURIResolver(own);
      TappedResolver.noteIn(outer);
    }
  }

  private static void noteTransformer(Object templates, Transformer transformer, Method original) {
    Setup setup = new Setup();
    setup.compiled = TEMPLATES.get(templates);
    if (setup.compiled == null) {
      setup.compiled = new Compiled();
      setup.compiled.processor = JaxpClasses.processorOf(original.getDeclaringClass());
    }
    // A processor may have kept the resolver that it compiled with.
    URIResolver kept = transformer.getURIResolver();
    if (kept instanceof TappedResolver) transformer.setURIResolver(((TappedResolver) kept).own);
    TRANSFORMERS.put(transformer, setup);
  }

  /** A TransformerHandler is given its result, then its source as SAX events, and runs at the last of those. */
  private static Object receive(String name, TransformerHandler handler, Method original, Object[] args) throws Throwable {
    Setup setup = name.equals("setResult") ? TRANSFORMERS.get(handler.getTransformer()) : null;
    if (setup != null) HANDLERS.put(handler, new JaxpRun(setup));
    JaxpRun run = HANDLERS.get(handler);
    if (run == null) return Hooks.plain(original, handler, args);
    if (setup != null) args[0] = run.tap((Result) args[0]);
    else run.events(handler.getSystemId()).add(name, args);
    if (!name.equals("endDocument")) return Hooks.plain(original, handler, args);
    HANDLERS.remove(handler);
    return run.perform(handler.getTransformer(), original, handler, args);
  }
}
