package xsltdap;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.StringValue;

/** Asks the adapter questions whose answers never change, and remembers the latest ones to spare a loop its round trips. */
final class Lookups {
  private static final int MOST_KEPT = 20_000;

  private final Link link;
  private final Map<String, String> answers = new LinkedHashMap<>(16, 0.75f, true) {
    @Override
    protected boolean removeEldestEntry(Map.Entry<String, String> eldest) {
      return size() > MOST_KEPT;
    }
  };

  Lookups(Link link) {
    this.link = link;
  }

  /** Asks a service of a rewrite. Returns null if it has no answer. */
  String lookUp(String service, List<String> arguments) throws XPathException {
    return ask("call", new Tokens().add(service, String.join("\0", arguments)));
  }

  /** Calls a computation, which the first argument names. ../computed-values.ts has the format of the fields. */
  Sequence compute(Sequence[] arguments) throws XPathException {
    Tokens request = new Tokens();
    for (Sequence argument : arguments) {
      GroundedValue value = argument.materialize();
      request.add(value.getLength());
      for (int i = 0; i < value.getLength(); i++) request.add(fieldOf(value.itemAt(i)));
    }
    String field = ask("compute", request);
    String text = field.substring(1);
    if (field.charAt(0) == 'd') return new DoubleValue(Double.parseDouble(text));
    return field.charAt(0) == 'b' ? BooleanValue.get(text.equals("true")) : new StringValue(text);
  }

  private static String fieldOf(Item item) {
    if (item instanceof NumericValue) return "d" + ((NumericValue) item).getDoubleValue();
    return (item instanceof BooleanValue ? "b" : "s") + item.getStringValue();
  }

  private String ask(String kind, Tokens arguments) throws XPathException {
    String key = kind + arguments;
    if (!answers.containsKey(key)) answers.put(key, link.request("FOER0000", kind, "arguments", arguments).get("answer"));
    return answers.get(key);
  }
}
