package xsltdap;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import net.sf.saxon.Configuration;
import net.sf.saxon.functions.IntegratedFunctionLibrary;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.lib.Feature;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.type.JavaExternalObjectType;
import net.sf.saxon.value.SequenceType;

/** Describes what a compile depends on beside its modules. CopiedSettings reads it. */
final class Settings {
  /** The features that a stylesheet can notice once its documents are parsed. */
  private static final Feature<?>[] FEATURES = {
    Feature.ALLOW_EXTERNAL_FUNCTIONS, Feature.DEFAULT_COLLECTION, Feature.DEFAULT_COUNTRY, Feature.DEFAULT_LANGUAGE,
    Feature.RECOGNIZE_URI_QUERY_PARAMETERS, Feature.STABLE_COLLECTION_URI, Feature.XML_VERSION, Feature.XSD_VERSION,
  };

  /** A recording must set no other feature, as some name classes to load. */
  static boolean isFeature(String name) {
    return Arrays.stream(FEATURES).anyMatch(feature -> feature.name.equals(name));
  }

  static Tokens of(Configuration config, boolean checksAssertions) {
    Tokens out = new Tokens().add(checksAssertions, Locale.getDefault().toLanguageTag(), FEATURES.length);
    for (Feature<?> feature : FEATURES) out.add(feature.name, config.getConfigurationProperty(feature));
    for (ExtensionFunctionDefinition function : functionsOf(config).values()) {
      SequenceType[] arguments = function.getArgumentTypes() == null ? new SequenceType[0] : function.getArgumentTypes();
      out.add(function.getFunctionQName().getEQName(), function.getMinimumNumberOfArguments(), function.getMaximumNumberOfArguments());
      out.add(function.hasSideEffects(), function.dependsOnFocus(), function.trustResultType(), arguments.length);
      for (SequenceType type : arguments) write(type, out);
      write(resultOf(function, arguments), out);
    }
    return out;
  }

  static Map<Object, ExtensionFunctionDefinition> functionsOf(Configuration config) {
    return Internals.get(config.getIntegratedFunctionLibrary(), IntegratedFunctionLibrary.class, "functions");
  }

  private static SequenceType resultOf(ExtensionFunctionDefinition function, SequenceType[] arguments) {
    try {
      return function.getResultType(arguments);
    } catch (RuntimeException dependsOnTheCall) {
      return SequenceType.ANY_SEQUENCE;
    }
  }

  private static void write(SequenceType type, Tokens out) {
    ItemType items = type == null ? null : type.getPrimaryType();
    boolean isSpelled = items != null && !(items instanceof JavaExternalObjectType);
    out.add(isSpelled ? items.toString() : "item()", (type == null ? SequenceType.ANY_SEQUENCE : type).getCardinality());
  }
}
