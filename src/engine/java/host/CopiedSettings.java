package xsltdap;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import net.sf.saxon.Configuration;
import net.sf.saxon.lib.EnvironmentVariableResolver;
import net.sf.saxon.lib.Feature;

/** Sets up Saxon and this JVM as the build has its own. It reads the answer to the question "settings". */
final class CopiedSettings {
  /** System properties that steer a JVM or its XML libraries. This JVM needs its own values for them. */
  private static final String JVM_PROPERTY = "(java|javax|jdk|sun|com\\.sun|org\\.xml|org\\.apache\\.xerces|xml\\.catalog)\\..*|user\\.dir";

  private static final Locale OWN_LOCALE = Locale.getDefault();
  /** The values that a build's properties have replaced; null for those that this JVM lacked. */
  private static final Map<String, String> REPLACED = new HashMap<>();

  static void apply(Job job) {
    Configuration config = job.processor.getUnderlyingConfiguration();
    Tokens.Reader in = job.copy.ask("settings");
    job.checksAssertions = in.nextBoolean();
    Locale locale = Locale.forLanguageTag(in.next());
    for (int count = in.nextInt(); count > 0; count--) {
      String name = in.next();
      String value = in.next();
      if (value != null) config.setConfigurationProperty(name, value);
    }
    Map<String, String> properties = new HashMap<>();
    for (int count = in.nextInt(); count > 0; count--) properties.put(in.next(), in.next());
    properties.keySet().removeIf(name -> name.matches(JVM_PROPERTY));
    changeJvm(locale, properties);

    RecordedAnswers answers = new RecordedAnswers(job);
    while (in.hasNext()) job.processor.registerExtensionFunction(new CopiedFunction(job, answers, in));
    config.setCollationURIResolver(new CopiedCollations(job.copy, config.getCollationURIResolver()));
    config.setConfigurationProperty(Feature.ENVIRONMENT_VARIABLE_RESOLVER, new Environment(job.copy));
  }

  /** Undoes what a copy has changed, for a job that is none. */
  static void restoreJvm() {
    changeJvm(null, Map.of());
  }

  private static synchronized void changeJvm(Locale locale, Map<String, String> wanted) {
    if (locale == null && REPLACED.isEmpty()) return;
    Locale.setDefault(locale == null ? OWN_LOCALE : locale);
    Properties properties = System.getProperties();
    // A property that stays is never unset, as a run on another thread may be reading it.
    REPLACED.forEach((name, own) -> {
      if (!wanted.containsKey(name)) properties.compute(name, (key, current) -> own);
    });
    REPLACED.keySet().retainAll(wanted.keySet());
    wanted.forEach((name, value) -> {
      String before = (String) properties.setProperty(name, value);
      if (!REPLACED.containsKey(name)) REPLACED.put(name, before);
    });
  }

  private static final class Environment implements EnvironmentVariableResolver {
    private final Copy copy;
    private Map<String, String> variables;

    Environment(Copy copy) {
      this.copy = copy;
    }

    @Override
    public Set<String> getAvailableEnvironmentVariables() {
      return variables().keySet();
    }

    @Override
    public String getEnvironmentVariable(String name) {
      return variables().get(name);
    }

    private Map<String, String> variables() {
      if (variables != null) return variables;
      Map<String, String> all = new HashMap<>();
      for (Tokens.Reader in = copy.ask("environment"); in.hasNext(); ) all.put(in.next(), in.next());
      return variables = all;
    }
  }
}
