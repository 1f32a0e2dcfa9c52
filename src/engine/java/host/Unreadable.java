package xsltdap;

import java.io.IOException;
import javax.xml.transform.Source;
import javax.xml.transform.sax.SAXSource;
import net.sf.saxon.trans.XPathException;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * A parser that only fails, for a document that the adapter could not read. Saxon reports a parser's error as FODC0002,
 * but would give another code to an error that the resolver throws.
 */
final class Unreadable extends XMLFilterImpl {
  private final XPathException refusal;
  private final IOException missing;

  private Unreadable(XPathException refusal, IOException missing) {
    this.refusal = refusal;
    this.missing = missing;
  }

  /** Returns a source that fails. If the file is simply missing, it fails as Java's parser does, and so in Saxon's own words. */
  static Source sourceFor(XPathException refusal, String href, String base) {
    String uri = Copy.absolute(href, base);
    IOException missing = Outside.asMissingFile(refusal, uri);
    return new SAXSource(new Unreadable(refusal, missing), new InputSource(missing == null ? href : uri));
  }

  @Override
  public void parse(InputSource input) throws IOException, SAXException {
    if (missing != null) throw missing;
    throw new SAXException(refusal);
  }

  @Override
  public void setFeature(String name, boolean value) {}

  @Override
  public boolean getFeature(String name) {
    return false;
  }

  @Override
  public void setProperty(String name, Object value) {}
}
