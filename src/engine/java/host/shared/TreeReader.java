package xsltdap;

import java.util.ArrayDeque;
import java.util.Deque;
import net.sf.saxon.Configuration;
import net.sf.saxon.event.Builder;
import net.sf.saxon.event.PipelineConfiguration;
import net.sf.saxon.event.ReceivingContentHandler;
import net.sf.saxon.event.SequenceCollector;
import net.sf.saxon.expr.parser.Loc;
import net.sf.saxon.om.CopyOptions;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.tiny.TinyBuilder;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.LocatorImpl;

/** Builds the tree that TreeWriter wrote. It goes through SAX, which is the same in every version of Saxon. */
final class TreeReader {
  private final Tokens.Reader in;
  private final ReceivingContentHandler handler = new ReceivingContentHandler();
  private final LocatorImpl locator = new LocatorImpl();
  /** The namespace, the name and the outer system id of each open element. */
  private final Deque<String[]> open = new ArrayDeque<>();

  private TreeReader(Tokens.Reader in) {
    this.in = in;
  }

  /** Reads to the end of the tokens, and returns the root. */
  static XdmNode read(Tokens.Reader in, Configuration config) throws XPathException {
    String kind = in.next();
    String systemId = in.next();
    PipelineConfiguration pipe = config.makePipelineConfiguration();
    XdmNode document;
    try {
      document = new TreeReader(in).document(systemId, pipe);
    } catch (SAXException failed) {
      throw new XPathException(failed);
    }
    if (kind.equals("DOCUMENT")) return document;
    XdmNode child = document.axisIterator(Axis.CHILD).next();
    if (kind.equals("ATTRIBUTE")) return child.axisIterator(Axis.ATTRIBUTE).next();
    SequenceCollector parentless = new SequenceCollector(pipe);
    parentless.setSystemId(systemId);
    parentless.open();
    child.getUnderlyingNode().copy(parentless, CopyOptions.ALL_NAMESPACES, Loc.NONE);
    parentless.close();
    return new XdmNode((NodeInfo) parentless.getFirstItem());
  }

  private XdmNode document(String systemId, PipelineConfiguration pipe) throws SAXException {
    Builder builder = new TinyBuilder(pipe);
    builder.setSystemId(systemId);
    builder.setUseEventLocation(true);
    locator.setSystemId(systemId);
    handler.setPipelineConfiguration(pipe);
    handler.setReceiver(builder);
    handler.setDocumentLocator(locator);
    handler.startDocument();
    for (int count = in.nextInt(); count > 0; count--) {
      String name = in.next();
      String entityUri = in.next();
      handler.unparsedEntityDecl(name, in.next(), entityUri, "any");
    }
    while (in.hasNext()) event(in.next());
    handler.endDocument();
    return new XdmNode(builder.getCurrentRoot());
  }

  private void event(String kind) throws SAXException {
    if (kind.equals("E")) startElement();
    else if (kind.equals("P")) handler.processingInstruction(in.next(), in.next());
    else if (kind.equals("/")) {
      String[] element = open.pop();
      handler.endElement(element[0], localOf(element[1]), element[1]);
      if (locator.getSystemId() != element[2]) handler.endEntity("entity");
      locator.setSystemId(element[2]);
    } else {
      char[] text = in.next().toCharArray();
      if (kind.equals("T")) handler.characters(text, 0, text.length);
      else handler.comment(text, 0, text.length);
    }
  }

  private void startElement() throws SAXException {
    String name = in.next();
    String uri = in.next();
    String systemId = in.next();
    open.push(new String[] {uri, name, locator.getSystemId()});
    if (systemId != null) {
      handler.startEntity("entity");
      locator.setSystemId(systemId);
    }
    for (int count = in.nextInt(); count > 0; count--) handler.startPrefixMapping(in.next(), in.next());
    AttributesImpl attributes = new AttributesImpl();
    for (int count = in.nextInt(); count > 0; count--) {
      String attribute = in.next();
      String namespace = in.next();
      String value = in.next();
      attributes.addAttribute(namespace, localOf(attribute), attribute, in.next(), value);
    }
    handler.startElement(uri, localOf(name), name, attributes);
  }

  private static String localOf(String name) {
    return name.substring(name.indexOf(':') + 1);
  }
}
