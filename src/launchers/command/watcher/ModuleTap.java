package xsltdap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.sf.saxon.event.ProxyReceiver;
import net.sf.saxon.event.Receiver;
import net.sf.saxon.om.AttributeInfo;
import net.sf.saxon.om.AttributeMap;
import net.sf.saxon.om.NamespaceMap;
import net.sf.saxon.om.NodeName;
import net.sf.saxon.s9api.Location;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.SchemaType;

/** Notes a stylesheet module on its way from the parser to the compiler, wherever it comes from. */
abstract class ModuleTap extends ProxyReceiver {
  private static final String XSLT = "http://www.w3.org/1999/XSL/Transform";
  /** One letter is a drive, not a scheme. */
  private static final String HAS_SCHEME = "(?s)[A-Za-z][A-Za-z0-9+.-]+:.*";

  /** A module as the compiler got it. Its events are kept as they come, because few modules are ever asked for. */
  static final class Module {
    String systemId;
    /** The module that named this one first, and the href by which it did. */
    Module importer;
    String href;
    /** A start tag is a name, its attributes and its namespaces. A text is a string, and an end tag is null. */
    final List<Object> events = new ArrayList<>();

    Module(String systemId) {
      this.systemId = systemId;
    }

    Tokens tokens() {
      Tokens out = new Tokens().add("DOCUMENT", systemId, 0);
      TreeWriter writer = new TreeWriter(out);
      for (int i = 0; i < events.size(); i++) {
        Object event = events.get(i);
        if (event == null) writer.endElement();
        else if (event instanceof String) writer.text((String) event);
        else {
          List<String> attributes = new ArrayList<>();
          for (AttributeInfo each : (AttributeMap) events.get(++i)) {
            attributes.addAll(Arrays.asList(each.getNodeName().getDisplayName(), each.getNodeName().getURI(), each.getValue(), "CDATA"));
          }
          NodeName name = (NodeName) event;
          writer.startElement(name.getDisplayName(), name.getURI(), null, (NamespaceMap) events.get(++i), attributes);
        }
      }
      return out;
    }
  }

  final Module module;
  /** The attributes of the xsl:import or xsl:include whose module Saxon is reading, if it is. */
  AttributeMap reference;

  ModuleTap(Receiver next, String systemId) {
    super(next);
    module = new Module(systemId);
  }

  /** Whether the module is a compiled stylesheet, which Saxon loads in the same way. */
  boolean isExport() {
    return module.events.isEmpty() || ((NodeName) module.events.get(0)).getURI().equals("http://ns.saxonica.com/xslt/export");
  }

  String referenceHref() {
    for (AttributeInfo each : reference) {
      if (each.getNodeName().getDisplayName().equals("href")) return each.getValue();
    }
    return null;
  }

  void noteText(String text) {
    if (!module.events.isEmpty()) module.events.add(text);
  }

  @Override
  public void startElement(NodeName name, SchemaType type, AttributeMap attributes, NamespaceMap namespaces, Location location, int properties)
      throws XPathException {
    // A build may give a plain path for a URI. The parser has then made a URI of it, which Saxon goes by.
    boolean isPath = module.events.isEmpty() && module.systemId != null && !module.systemId.matches(HAS_SCHEME);
    if (isPath && location != null && location.getSystemId() != null) module.systemId = location.getSystemId();
    module.events.add(name);
    module.events.add(attributes);
    module.events.add(namespaces);
    String local = name.getLocalPart();
    reference = (local.equals("import") || local.equals("include")) && name.getURI().equals(XSLT) ? attributes : null;
    nextReceiver.startElement(name, type, attributes, namespaces, location, properties);
    reference = null;
  }

  @Override
  public void endElement() throws XPathException {
    module.events.add(null);
    nextReceiver.endElement();
  }
}
