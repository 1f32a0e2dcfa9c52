package xsltdap;

import java.io.IOException;
import java.util.Map;
import javax.xml.transform.Result;
import javax.xml.transform.TransformerException;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.sax.SAXResult;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Node;
import org.xml.sax.ContentHandler;
import org.xml.sax.ext.LexicalHandler;

/** A result that keeps what the processor writes to it, so that the copy can be checked. */
final class TappedResult {
  /** What the processor gets in place of the program's result. */
  Result result;
  final String systemId;
  private final Kept kept = new Kept();
  private SaxText events;
  private boolean isStreamed;
  private boolean isNewTree;

  TappedResult(Result given, boolean isWanted) {
    result = given;
    systemId = given == null ? null : given.getSystemId();
    if (!isWanted) return;
    if (given instanceof StreamResult) {
      StreamResult stream = (StreamResult) given;
      isStreamed = stream.getOutputStream() != null || stream.getWriter() != null;
      if (!isStreamed) return;
      StreamResult tapped = new StreamResult(systemId);
      tapped.setOutputStream(kept.to(stream.getOutputStream()));
      tapped.setWriter(kept.to(stream.getWriter()));
      result = tapped;
    } else if (given instanceof SAXResult && ((SAXResult) given).getHandler() != null) {
      events = new SaxText();
      SAXResult tapped = new SAXResult((ContentHandler) events.before(((SAXResult) given).getHandler()));
      tapped.setLexicalHandler((LexicalHandler) events.before(((SAXResult) given).getLexicalHandler()));
      tapped.setSystemId(systemId);
      result = tapped;
    } else if (given instanceof DOMResult) {
      Node parent = ((DOMResult) given).getNode();
      isNewTree = parent == null || parent.getNodeType() != Node.ELEMENT_NODE && !parent.hasChildNodes();
    }
  }

  /** It is null where the result cannot be had. */
  Map<String, Object> document(String encoding) throws IOException, TransformerException {
    if (events != null) return Offers.fields("text", events.text(), "isTree", true, "lacksComments", !events.hearsComments);
    if (isNewTree) return Offers.fields("text", SaxText.of(((DOMResult) result).getNode()), "isTree", true);
    if (isStreamed) return kept.putIn(Offers.fields("encoding", encoding));
    return result instanceof StreamResult ? Offers.fields("uri", systemId, "encoding", encoding) : null;
  }
}
