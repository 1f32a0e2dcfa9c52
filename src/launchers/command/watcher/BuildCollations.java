package xsltdap;

import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.Configuration;
import net.sf.saxon.lib.StringCollator;
import net.sf.saxon.trans.XPathException;

/** Compares strings for the copy, with a collation that only the build has. CopiedCollations asks. */
final class BuildCollations {
  private final Configuration config;
  private final Map<String, StringCollator> collators = new HashMap<>();
  /** A number for each class of strings that a collation takes for equal. */
  private final Map<Object, Integer> keys = new HashMap<>();

  BuildCollations(Configuration config) {
    this.config = config;
  }

  Tokens answer(String question, Tokens.Reader in, Tokens out) throws XPathException {
    String uri = in.next();
    if (!collators.containsKey(uri)) collators.put(uri, config.getCollation(uri));
    StringCollator collator = collators.get(uri);
    switch (question) {
      case "collation":
        Map<String, ?> named = Internals.get(config, Configuration.class, "collationMap");
        boolean isSaxons = !named.containsKey(uri) && config.getCollationURIResolver().getClass().getName().startsWith("net.sf.saxon.");
        return out.add(collator == null ? null : collator.getClass().getName(), isSaxons);
      case "compare":
        return out.add(collator.compareStrings(TextTap.textOf(in.next()), TextTap.textOf(in.next())));
      default:
        return out.add(keys.computeIfAbsent(collator.getCollationKey(TextTap.textOf(in.next())), key -> keys.size()));
    }
  }
}
