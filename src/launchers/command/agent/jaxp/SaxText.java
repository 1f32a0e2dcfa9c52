package xsltdap;

import java.io.IOException;
import java.io.StringWriter;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.sax.SAXTransformerFactory;
import javax.xml.transform.sax.TransformerHandler;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Node;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.DTDHandler;
import org.xml.sax.SAXException;
import org.xml.sax.ext.DeclHandler;
import org.xml.sax.ext.LexicalHandler;

/** SAX events as XML text, by the JDK's serializer. The DTD is left out, as the events already show what it does. */
final class SaxText {
  private static final Class<?>[] HANDLERS = {ContentHandler.class, LexicalHandler.class, DeclHandler.class, DTDHandler.class};

  boolean hearsComments;
  private StringWriter written = new StringWriter();
  private TransformerHandler serializer;
  private String failure;
  private boolean isInDtd;

  static String of(Node node) throws TransformerException {
    StringWriter written = new StringWriter();
    plainXml(factory().newTransformer()).transform(new DOMSource(node), new StreamResult(written));
    return written.toString();
  }

  String text() throws IOException {
    if (failure != null) throw new IOException(failure);
    return written.toString();
  }

  /** A handler of the same kinds as the given one, which adds each event here before it passes it on. */
  Object before(Object handler) {
    if (handler == null) return null;
    hearsComments |= handler instanceof LexicalHandler;
    List<Class<?>> kinds = new ArrayList<>();
    for (Class<?> kind : HANDLERS) if (kind.isInstance(handler)) kinds.add(kind);
    return Proxy.newProxyInstance(null, kinds.toArray(new Class<?>[0]), (proxy, method, args) -> {
      add(method.getName(), args);
      return Hooks.plain(method, handler, args);
    });
  }

  void add(String event, Object[] args) {
    if (event.endsWith("DTD")) isInDtd = event.equals("startDTD");
    if (isInDtd || failure != null) return;
    try {
      write(event, args);
      if (written.getBuffer().length() > Kept.LIMIT) failure = Kept.TOO_LARGE;
    } catch (SAXException | TransformerException | RuntimeException failed) {
      failure = "its SAX events are no XML document: " + failed.getMessage();
    }
    if (failure != null) written = null;
  }

  private void write(String event, Object[] args) throws SAXException, TransformerException {
    if (serializer == null) {
      serializer = factory().newTransformerHandler();
      plainXml(serializer.getTransformer());
      serializer.setResult(new StreamResult(written));
    }
    switch (event) {
      case "startDocument":
        serializer.startDocument();
        break;
      case "endDocument":
        serializer.endDocument();
        break;
      case "startPrefixMapping":
        serializer.startPrefixMapping((String) args[0], (String) args[1]);
        break;
      case "endPrefixMapping":
        serializer.endPrefixMapping((String) args[0]);
        break;
      case "startElement":
        serializer.startElement((String) args[0], (String) args[1], nameIn(args), (Attributes) args[3]);
        break;
      case "endElement":
        serializer.endElement((String) args[0], (String) args[1], nameIn(args));
        break;
      case "characters":
      case "ignorableWhitespace":
        serializer.characters((char[]) args[0], (Integer) args[1], (Integer) args[2]);
        break;
      case "comment":
        serializer.comment((char[]) args[0], (Integer) args[1], (Integer) args[2]);
        break;
      case "processingInstruction":
        serializer.processingInstruction((String) args[0], (String) args[1]);
        break;
      default:
    }
  }

  /** SAX lets a producer leave the qualified name out. */
  private static String nameIn(Object[] args) {
    return (String) (args[2] == null || "".equals(args[2]) ? args[1] : args[2]);
  }

  private static SAXTransformerFactory factory() {
    return (SAXTransformerFactory) TransformerFactory.newInstance("com.sun.org.apache.xalan.internal.xsltc.trax.TransformerFactoryImpl", null);
  }

  private static Transformer plainXml(Transformer identity) {
    identity.setOutputProperty(OutputKeys.METHOD, "xml");
    identity.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
    return identity;
  }
}
