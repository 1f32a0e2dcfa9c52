package xsltdap;

import java.util.Locale;
import net.sf.saxon.Configuration;
import net.sf.saxon.trans.XPathException;

/** Sets up Saxon as a build or a recording has it. It reads the answer to the question "settings". */
final class CopiedSettings {
  static final Locale OWN_LOCALE = Locale.getDefault();

  static void apply(Job job) throws XPathException {
    job.processor = SaxonSetup.newProcessor();
    HostFunctions.register(job.processor);
    Configuration config = job.processor.getUnderlyingConfiguration();
    Tokens.Reader in = job.inputs.ask("settings");
    if (!in.hasNext()) return;
    job.checksAssertions = in.nextBoolean();
    Locale.setDefault(Locale.forLanguageTag(in.next()));
    for (int count = in.nextInt(); count > 0; count--) {
      String name = in.next();
      String value = in.next();
      if (value != null && Settings.isFeature(name)) config.setConfigurationProperty(name, value);
    }
    while (in.hasNext()) job.processor.registerExtensionFunction(new CopiedFunction(job, in));
    if (job.documents.copy != null) config.setCollationURIResolver(new CopiedCollations(config.getCollationURIResolver()));
  }
}
