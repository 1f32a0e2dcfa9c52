package xsltdap;

import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.Serializer;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;

/** Puts the content of an xsl:message into words. */
final class Messages {
  /** The text of a message: its string value, or XML if it holds markup. */
  static String textOf(XdmNode message) {
    boolean hasMarkup = false;
    for (XdmNode child : message.children()) hasMarkup |= child.getNodeKind() != XdmNodeKind.TEXT;
    if (!hasMarkup) return message.getStringValue();
    Serializer serializer = new Processor(message.getUnderlyingNode().getConfiguration()).newSerializer();
    serializer.setOutputProperty(Serializer.Property.METHOD, "xml");
    serializer.setOutputProperty(Serializer.Property.OMIT_XML_DECLARATION, "yes");
    try {
      return serializer.serializeNodeToString(message);
    } catch (SaxonApiException notXml) {
      return message.getStringValue();
    }
  }
}
