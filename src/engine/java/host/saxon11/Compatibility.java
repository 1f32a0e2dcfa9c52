package xsltdap;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.function.Consumer;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.Configuration;
import net.sf.saxon.lib.ResourceRequest;
import net.sf.saxon.om.DocumentKey;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.resource.AbstractResourceCollection.InputDetails;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.str.StringView;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;
import net.sf.saxon.value.TextFragmentValue;

/** What is particular to Saxon 11 and later. */
final class Compatibility {
  static void resolveInJobs(Configuration config) {
    config.setResourceResolver(request -> {
      Documents documents = Job.current().documents;
      boolean isXslt = ResourceRequest.XSLT_NATURE.equals(request.nature);
      if (!isXslt && !ResourceRequest.XML_NATURE.equals(request.nature)) return other(request);
      // Saxon 13 drops the query from a module's URI, and the query is what tells apart the copies for each package.
      boolean hasQuery = isXslt && request.relativeUri != null && request.relativeUri.contains("?");
      // Saxon only appends what is no URI to the base. Old versions of DITA-OT make such references of Windows' paths.
      boolean isPath = request.relativeUri != null && request.relativeUri.contains("\\");
      return request.uri == null || hasQuery || isPath
          ? documents.resolve(request.relativeUri, request.baseUri, isXslt)
          : documents.resolve(request.uri, null, isXslt);
    });
  }

  /** Null leaves an entity to InputsParser. For anything else, null would have Saxon open the URI itself. */
  private static Source other(ResourceRequest request) throws XPathException {
    Documents.localOnly(request.uri);
    if (ResourceRequest.EXTERNAL_ENTITY_NATURE.equals(request.nature) || ResourceRequest.DTD_NATURE.equals(request.nature)) return null;
    try {
      return request.uriIsNamespace ? null : new StreamSource(new ByteArrayInputStream(Outside.bytesOf(request.uri)), request.uri);
    } catch (IOException unreadable) {
      throw new XPathException(unreadable);
    }
  }

  static Object resolverOf(Configuration config) {
    return config.getResourceResolver();
  }

  static void onMessage(Xslt30Transformer transformer, Consumer<XdmNode> listener) {
    transformer.setMessageHandler(message -> listener.accept(message.getContent()));
  }

  /** Lifts Saxon's ban on writing a result to a URI that has been read. */
  static void allowWriting(XsltController controller, String uri) {
    controller.removeUnavailableOutputDestination(new DocumentKey(uri));
  }

  /** Null leaves it to Saxon to decode the bytes of a text in a collection. */
  static String textOf(InputDetails member) {
    return null;
  }

  static GroundedValue textTree(Configuration config, String text, String baseUri) {
    return new TextFragmentValue(config, StringView.of(text), baseUri);
  }
}
