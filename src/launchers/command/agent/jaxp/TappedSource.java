package xsltdap;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.util.Map;
import javax.xml.transform.Source;
import javax.xml.transform.TransformerException;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.sax.SAXSource;
import javax.xml.transform.stream.StreamSource;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.XMLReader;

/** A source that keeps what the processor reads from it. The program's own object is left as it is. */
final class TappedSource {
  /** What the processor gets in place of the program's source. */
  Source source;
  final String systemId;
  SaxText events;
  private final Kept kept = new Kept();

  /** For a source whose events the caller adds. */
  TappedSource(String systemId) {
    this.systemId = systemId;
    events = new SaxText();
  }

  /** With {@code keepsEvents}, a parser of the program's own is listened to, which is slower than keeping its input. */
  TappedSource(Source given, boolean keepsEvents) {
    source = given;
    systemId = given == null ? null : given.getSystemId();
    if (given instanceof StreamSource) {
      StreamSource stream = (StreamSource) given;
      if (stream.getInputStream() == null && stream.getReader() == null) return;
      StreamSource tapped = new StreamSource(systemId);
      tapped.setPublicId(stream.getPublicId());
      tapped.setInputStream(kept.from(stream.getInputStream()));
      tapped.setReader(kept.from(stream.getReader()));
      source = tapped;
    } else if (given instanceof SAXSource && ((SAXSource) given).getInputSource() != null) {
      XMLReader parser = ((SAXSource) given).getXMLReader();
      InputSource input = ((SAXSource) given).getInputSource();
      if (parser != null && keepsEvents) source = new SAXSource(listeningTo(parser), input);
      else if (input.getClass() == InputSource.class) source = new SAXSource(parser, tapped(input));
    }
  }

  /** Stands for the content among the stylesheets that are of no interest. */
  String key() {
    String name = String.valueOf(systemId);
    if (events == null && kept.isEmpty() && !(source instanceof DOMSource)) {
      return name + " " + new File(name.replaceFirst("^file:/*(?=/)", "").replace("%20", " ")).lastModified();
    }
    try {
      return name + " " + document().hashCode();
    } catch (IOException | TransformerException | RuntimeException unrecorded) {
      return name;
    }
  }

  Map<String, Object> document() throws IOException, TransformerException {
    Map<String, Object> document = Offers.fields("uri", systemId);
    Node node = source instanceof DOMSource ? ((DOMSource) source).getNode() : null;
    if (events != null) document.put("text", events.text());
    else if (node != null) document.put("text", SaxText.of(node));
    else if (!kept.isEmpty()) kept.putIn(document);
    else if (systemId == null) throw new IOException("a " + source.getClass().getSimpleName() + " is not recorded");
    else if (systemId.matches("(jar:nested|jar:.*!/.*!/|jrt|classpath|bundle\\w*|vfs).*")) readAgain(document);
    return document;
  }

  /** Only this JVM can open such a URL. None of them leads to the network. */
  private void readAgain(Map<String, Object> document) throws IOException {
    try (InputStream in = kept.from(new URL(systemId).openStream())) {
      for (byte[] buffer = new byte[8192]; in.read(buffer) >= 0; ) {}
    }
    kept.putIn(document);
  }

  private InputSource tapped(InputSource input) {
    InputSource tapped = new InputSource(input.getSystemId());
    tapped.setPublicId(input.getPublicId());
    tapped.setEncoding(input.getEncoding());
    tapped.setByteStream(kept.from(input.getByteStream()));
    tapped.setCharacterStream(kept.from(input.getCharacterStream()));
    return tapped;
  }

  /** An XMLFilter would replace the parser's entity resolver and error handler with itself. */
  private XMLReader listeningTo(XMLReader parser) {
    events = new SaxText();
    return (XMLReader) Proxy.newProxyInstance(null, new Class<?>[] {XMLReader.class}, (proxy, method, args) -> {
      boolean isLexical = method.getName().equals("setProperty") && String.valueOf(args[0]).endsWith("/lexical-handler");
      if (isLexical || method.getName().equals("setContentHandler")) args[args.length - 1] = events.before(args[args.length - 1]);
      return Hooks.plain(method, parser, args);
    });
  }
}
