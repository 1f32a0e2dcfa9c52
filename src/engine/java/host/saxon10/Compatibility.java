package xsltdap;

import java.util.function.Consumer;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.value.TextFragmentValue;

/** What is particular to Saxon 10. */
final class Compatibility {
  static void resolveWith(Configuration config, Documents documents) {
    config.setURIResolver((href, base) -> documents.resolve(href, base, true));
    // Keeps Saxon from fetching the DTD of a text given to parse-xml() from the network.
    System.setProperty("javax.xml.accessExternalDTD", "file");
  }

  static void onMessage(Xslt30Transformer transformer, Consumer<XdmNode> listener) {
    transformer.setMessageListener((content, code, terminates, place) -> listener.accept(content));
  }

  static GroundedValue textTree(Configuration config, String text, String baseUri) {
    return new TextFragmentValue(config, text, baseUri);
  }
}
