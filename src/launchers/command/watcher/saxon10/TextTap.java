package xsltdap;

import net.sf.saxon.event.Receiver;
import net.sf.saxon.s9api.Location;
import net.sf.saxon.trans.XPathException;

/** The tap for Saxon 10, with its type for text, in which versions differ. */
final class TextTap extends ModuleTap {
  TextTap(Receiver next, String systemId) {
    super(next, systemId);
  }

  static CharSequence textOf(String text) {
    return text;
  }

  @Override
  public void characters(CharSequence text, Location location, int properties) throws XPathException {
    noteText(text.toString());
    nextReceiver.characters(text, location, properties);
  }
}
