package xsltdap;

import java.io.File;
import java.net.URI;
import javax.xml.transform.Source;
import javax.xml.transform.sax.SAXSource;
import net.sf.saxon.trans.XPathException;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/** A parser that only fails. Saxon gives a resolver's errors another code than a parser's, which is FODC0002. */
final class Unreadable extends XMLFilterImpl {
  private final XPathException refusal;

  private Unreadable(XPathException refusal) {
    this.refusal = refusal;
  }

  /** Null for a file that is simply missing, so that Saxon looks for it, and fails in its own words. */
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
