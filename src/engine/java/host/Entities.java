package xsltdap;

import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.Source;
import javax.xml.transform.sax.SAXSource;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.trans.XPathException;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.XMLReader;

/** Serves a document's external entities to the parser, so that their nodes get their base URIs. See ../entities.ts. */
final class Entities {
  /** {@code entities} holds each entity's URI and then its text. An entity's public id is its number in that list. */
  static Source sourceOf(String text, String uri, List<String> entities) throws XPathException {
    if (entities.isEmpty()) return new StreamSource(new StringReader(text), uri);
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setNamespaceAware(true);
      XMLReader parser = factory.newSAXParser().getXMLReader();
      parser.setEntityResolver((publicId, systemId) -> {
        int at = 2 * Integer.parseInt(publicId);
        return input(entities.get(at + 1), entities.get(at));
      });
      return new SAXSource(parser, input(text, uri));
    } catch (ParserConfigurationException | SAXException noParser) {
      throw new XPathException(noParser);
    }
  }

  private static InputSource input(String text, String uri) {
    InputSource input = new InputSource(new StringReader(text));
    input.setSystemId(uri);
    return input;
  }
}
