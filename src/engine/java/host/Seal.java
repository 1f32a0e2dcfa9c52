package xsltdap;

import java.io.InputStream;
import java.util.Map;
import java.util.Set;
import net.sf.saxon.Configuration;
import net.sf.saxon.functions.registry.BuiltInFunctionSet;
import net.sf.saxon.functions.registry.XPath31FunctionSet;
import net.sf.saxon.lib.Logger;
import net.sf.saxon.ma.map.MapItem;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.DynamicLoader;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.value.QNameValue;

/** Keeps a stranger's stylesheet from running a class. Files need no guard here, as every job reads only its inputs. */
final class Seal {
  /** Saxon loads these by name without a stylesheet's asking. */
  private static final Set<String> NEEDED = Set.of(InputsParser.class.getName(), "net.sf.saxon.serialize.MessageEmitter");

  /** It is always Saxon-HE's, because the other editions have reflexive calls and functions that read and write files. */
  static synchronized Configuration newConfiguration(String reason) throws XPathException {
    BuiltInFunctionSet.Entry transform = XPath31FunctionSet.getInstance().makeFunction("transform", 1).getDetails();
    if (!(transform.optionDetails instanceof CheckedOptions)) transform.optionDetails = new CheckedOptions(transform.optionDetails);
    Configuration config = new HostConfiguration();
    config.setDynamicLoader(new DynamicLoader() {
      @Override
      public Class<?> getClass(String name, Logger trace, ClassLoader loader) throws XPathException {
        if (NEEDED.contains(name)) return super.getClass(name, trace, loader);
        throw new XPathException("The class " + name + " is not loaded, because " + reason);
      }

      @Override
      public InputStream getResourceAsStream(String name) {
        return null;
      }
    });
    return config;
  }

  /**
   * Checks the options of every call of fn:transform in this JVM, however it is made. With saxon:configuration, Saxon
   * would build a configuration that has none of our guards.
   */
  static Map<String, ? extends Sequence> checked(Map<String, ? extends Sequence> options) throws XPathException {
    Sequence vendors = options.get("vendor-options");
    if (vendors == null || Job.current() == null || Job.current().seal == null) return options;
    StructuredQName name = new StructuredQName("", "http://saxon.sf.net/", "configuration");
    if (((MapItem) vendors.head()).get(new QNameValue(name, BuiltInAtomicType.QNAME)) == null) return options;
    throw new XPathException("The option saxon:configuration is refused, because " + Job.current().seal, "FOXT0004");
  }
}
