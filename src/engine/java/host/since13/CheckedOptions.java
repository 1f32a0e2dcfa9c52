package xsltdap;

import java.util.Map;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.functions.OptionsParameter;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.trans.XPathException;

/** Reads the options of fn:transform as Saxon does, and then has Seal check them. */
final class CheckedOptions extends OptionsParameter {
  private final OptionsParameter saxons;

  CheckedOptions(OptionsParameter saxons) {
    super(31);
    this.saxons = saxons;
  }

  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public Map processSuppliedOptions(MapItem supplied, XPathContext context, int version) throws XPathException {
    return Seal.checked(saxons.processSuppliedOptions(supplied, context, version));
  }
}
