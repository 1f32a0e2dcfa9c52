package xsltdap;

import java.lang.reflect.Method;
import java.util.function.Consumer;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.resource.AbstractResourceCollection.InputDetails;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;
import net.sf.saxon.value.TextFragmentValue;

/** What is particular to Saxon 10. */
final class Compatibility {
  static void resolveInJobs(Configuration config) {
    config.setURIResolver((href, base) -> Job.current().documents.resolve(href, base, true));
    // Keeps a parser that "saxonConfig" names from fetching the DTD of a text given to parse-xml() from the network.
    System.setProperty("javax.xml.accessExternalDTD", "file");
  }

  static Object resolverOf(Configuration config) {
    return config.getURIResolver();
  }

  static void onMessage(Xslt30Transformer transformer, Consumer<XdmNode> listener) {
    transformer.setMessageListener((content, code, terminates, place) -> listener.accept(content));
  }

  /** Lifts Saxon's ban on writing a result to a URI that has been read. Saxon 10.0 has another class for the URI. */
  static void allowWriting(XsltController controller, String uri) {
    try {
      for (Method method : XsltController.class.getMethods()) {
        if (!method.getName().equals("removeUnavailableOutputDestination")) continue;
        method.invoke(controller, method.getParameterTypes()[0].getConstructor(String.class).newInstance(uri));
      }
    } catch (ReflectiveOperationException unknownVersion) {
      throw new IllegalStateException("This version of Saxon is not supported: " + unknownVersion);
    }
  }

  /** Saxon 10 drops the line ends of a text in a collection, but only where it reads a stream. */
  static String textOf(InputDetails member) throws XPathException {
    return member.obtainCharacterContent();
  }

  static GroundedValue textTree(Configuration config, String text, String baseUri) {
    return new TextFragmentValue(config, text, baseUri);
  }
}
