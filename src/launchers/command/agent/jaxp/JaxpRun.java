package xsltdap;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Result;
import javax.xml.transform.Source;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.URIResolver;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** One transformation by a JAXP processor. ../../recorders/offer.ts describes what is told of it. */
final class JaxpRun {
  private final Jaxp.Setup setup;
  /** One that is of no interest is offered only if it fails, so little is kept of it. */
  private final boolean isWanted;
  private final List<TappedResolver.Answer> resolved = new ArrayList<>();
  private TappedSource source;
  private TappedResult result;
  private Map<String, Object> params;

  JaxpRun(Jaxp.Setup setup) {
    this.setup = setup;
    isWanted = !Offers.isIgnored(setup.compiled.key);
  }

  Source tap(Source given) {
    source = new TappedSource(given, isWanted);
    return source.source;
  }

  Result tap(Result given) {
    result = new TappedResult(given, isWanted);
    return result.result;
  }

  /** Where the events of a source go that comes as SAX. */
  SaxText events(String systemId) {
    if (source == null) source = new TappedSource(systemId);
    return source.events;
  }

  Object perform(Transformer transformer, Method original, Object self, Object[] args) throws Throwable {
    URIResolver own = transformer.getURIResolver();
    boolean isTapped = TappedResolver.suits(own);
    List<TappedResolver.Answer> outer = TappedResolver.noteIn(resolved);
    if (isTapped) transformer.setURIResolver(new TappedResolver(own));
    params = new LinkedHashMap<>(setup.params);
    long clock = System.currentTimeMillis();
    long started = System.nanoTime();
    Throwable failure = null;
    try {
      return Hooks.plain(original, self, args);
    } catch (Throwable thrown) {
      failure = thrown;
      throw thrown;
    } finally {
      if (isTapped) transformer.setURIResolver(own);
      TappedResolver.noteIn(outer);
      TappedSource stylesheet = setup.compiled.stylesheet;
      Offers.ran(stylesheet == null ? null : stylesheet.systemId, (System.nanoTime() - started) / 1000);
      if (failure != null || isWanted) Offers.offer(offerOf(transformer, clock, failure));
    }
  }

  private Map<String, Object> offerOf(Transformer transformer, long clock, Throwable failure) {
    Jaxp.Compiled compiled = setup.compiled;
    Map<String, Object> offer = Offers.fields("processor", compiled.processor, "key", compiled.key, "clock", clock);
    offer.putAll(Offers.fields("cwd", System.getProperty("user.dir"), "stylesheet", Offers.fields(), "error", wordsOf(failure)));
    try {
      if (compiled.stylesheet == null) throw new IOException("its stylesheet was compiled beforehand, or from SAX events");
      offer.put("stylesheet", compiled.stylesheet.document());
      List<Object> answers = new ArrayList<>();
      for (TappedResolver.Answer answer : compiled.resolved) answers.add(answer.told());
      for (TappedResolver.Answer answer : resolved) answers.add(answer.told());
      Map<String, Object> items = new LinkedHashMap<>();
      for (Map.Entry<String, Object> param : params.entrySet()) items.put(param.getKey(), itemsOf(param.getValue()));
      offer.putAll(Offers.fields("source", source.document(), "resolved", answers, "params", items, "output", result.systemId));
      if (failure == null) offer.put("result", result.document(transformer.getOutputProperty(OutputKeys.ENCODING)));
    } catch (IOException | TransformerException | RuntimeException | OutOfMemoryError failed) {
      offer.put("obstacle", failed.getClass() == IOException.class ? failed.getMessage() : "recording it failed with " + failed);
    }
    return offer;
  }

  private static String wordsOf(Throwable failure) {
    if (failure == null) return null;
    return failure.getMessage() == null ? failure.toString() : failure.getMessage();
  }

  private List<Object> itemsOf(Object value) throws TransformerException {
    boolean isXpath1 = !setup.compiled.processor.equals("saxon9");
    if (value instanceof Document || value instanceof Element) {
      Object document = Offers.fields("text", SaxText.of((Node) value));
      return Collections.<Object>singletonList(Offers.fields("document", document, "path", value instanceof Element ? "/*" : ""));
    }
    if (value instanceof NodeList && !(value instanceof Node)) {
      List<Object> items = new ArrayList<>();
      for (int i = 0; i < ((NodeList) value).getLength(); i++) items.addAll(itemsOf(((NodeList) value).item(i)));
      return items;
    }
    if (value == null) return Collections.emptyList();
    // Only the JDK's own classes are asked for their text, as the program's could have effects.
    if (!value.getClass().getName().startsWith("java.")) {
      return Collections.<Object>singletonList(Offers.fields("unrecorded", "a " + value.getClass().getName()));
    }
    String text = value.toString();
    String type = value instanceof Boolean ? "boolean" : !(value instanceof Number) ? "string"
        : isXpath1 || value instanceof Double || value instanceof Float ? "double" : text.contains(".") ? "decimal" : "integer";
    return Collections.<Object>singletonList(Offers.fields("type", type, "value", type.equals("double") ? text.replace("Infinity", "INF") : text));
  }
}
