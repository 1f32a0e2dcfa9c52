package xsltdap;

import java.util.ServiceLoader;
import net.sf.saxon.Configuration;
import net.sf.saxon.lib.CollationURIResolver;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.s9api.Processor;

/** Registers the extension functions and collations that jars on the classpath offer, in the way DITA-OT does. */
final class Extensions {
  private static final String DITA_COLLATIONS = "org.dita.dost.module.saxon.DelegatingCollationUriResolver";

  static void register(Processor processor) {
    for (ExtensionFunctionDefinition function : ServiceLoader.load(ExtensionFunctionDefinition.class)) {
      processor.registerExtensionFunction(function);
    }
    if (ClassLoader.getSystemResource("META-INF/services/" + DITA_COLLATIONS) != null) {
      chainCollations(processor.getUnderlyingConfiguration());
    }
  }

  private static void chainCollations(Configuration config) {
    try {
      Class<?> service = Class.forName(DITA_COLLATIONS);
      for (Object resolver : ServiceLoader.load(service)) {
        service.getMethod("setBaseResolver", CollationURIResolver.class).invoke(resolver, config.getCollationURIResolver());
        config.setCollationURIResolver((CollationURIResolver) resolver);
      }
    } catch (ReflectiveOperationException failed) {
      throw new IllegalStateException("A plug-in's collations cannot be loaded: " + failed);
    }
  }
}
