package xsltdap;

import java.io.File;
import java.net.URI;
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

  private Unreadable(XPathException refusal) {
    this.refusal = refusal;
  }

  /** Returns a source that fails, or null if the file is simply missing: Saxon then fails in its own words. */
  static Source sourceFor(XPathException refusal, String href, String base) {
    if (refusal.getMessage().endsWith("no such file") && isMissingFile(href, base)) return null;
    return new SAXSource(new Unreadable(refusal), new InputSource(href));
  }

  private static boolean isMissingFile(String href, String base) {
    try {
      return !new File(base == null ? URI.create(href) : URI.create(base).resolve(href)).exists();
    } catch (IllegalArgumentException notALocalFile) {
      return false;
    }
  }

  @Override
  public void parse(InputSource input) throws SAXException {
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
