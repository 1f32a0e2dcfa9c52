package xsltdap;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import net.sf.saxon.Version;
import net.sf.saxon.trans.XPathException;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/** Saxon's usual XML parser, except that it opens no URI: documents, DTDs and entities come from the inputs. */
public final class InputsParser extends XMLFilterImpl {
  public InputsParser() {
    super(Version.platform.loadParser());
  }

  @Override
  public void parse(InputSource input) throws IOException, SAXException {
    super.parse(opened(input));
  }

  @Override
  public InputSource resolveEntity(String publicId, String systemId) throws IOException, SAXException {
    InputSource resolved = super.resolveEntity(publicId, systemId);
    return opened(resolved == null ? new InputSource(systemId) : resolved);
  }

  private static InputSource opened(InputSource input) throws IOException, SAXException {
    if (input.getByteStream() != null || input.getCharacterStream() != null) return input;
    String uri = input.getSystemId();
    try {
      Documents.localOnly(uri);
      // Java's parser takes a relative reference from the working folder.
      if (!uri.matches("(?s)([\\w+.-]+:|/).*")) uri = Outside.once(() -> new Tokens().add(new File("").toURI()), "workingFolder").next() + uri;
    } catch (XPathException refusal) {
      throw new SAXException(refusal);
    }
    InputSource opened = new InputSource(new ByteArrayInputStream(Outside.bytesOf(uri)));
    opened.setSystemId(input.getSystemId());
    return opened;
  }
}
