package xsltdap;

import net.sf.saxon.event.Receiver;
import net.sf.saxon.s9api.Location;
import net.sf.saxon.str.StringView;
import net.sf.saxon.str.UnicodeString;
import net.sf.saxon.trans.XPathException;

/** The tap for Saxon 11 and later, with its type for text, in which versions differ. */
final class TextTap extends ModuleTap {
  TextTap(Receiver next, String systemId) {
    super(next, systemId);
  }

  static UnicodeString textOf(String text) {
    return StringView.of(text);
  }

  @Override
  public void characters(UnicodeString text, Location location, int properties) throws XPathException {
    noteText(text.toString());
    nextReceiver.characters(text, location, properties);
  }
}
