package xsltdap;

import java.io.File;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.Configuration;
import net.sf.saxon.functions.FunctionLibraryList;
import net.sf.saxon.lib.EnvironmentVariableResolver;
import net.sf.saxon.lib.Feature;
import net.sf.saxon.lib.Initializer;
import net.sf.saxon.resource.StandardCollectionFinder;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.util.DocumentNumberAllocator;

/** Sets Saxon up as the launch asks: its edition, its configuration file and its initializers. */
final class SaxonSetup {
  private static final String CONFIG = System.getProperty("xsltdap.config");
  private static final String INITIALIZERS = System.getProperty("xsltdap.initializers", "");
  private static final boolean IS_LICENSED = Boolean.getBoolean("xsltdap.licensed");
  /** ../engine.ts knows this code. */
  private static final String BAD_SETUP = "SETUP";

  static Processor newProcessor() throws XPathException {
    Configuration config = Job.current().seal != null ? Seal.newConfiguration(Job.current().seal)
        : CONFIG != null ? read(new File(URI.create(CONFIG)))
        : IS_LICENSED ? new Processor(true).getUnderlyingConfiguration()
        : new HostConfiguration();
    Processor processor = new Processor(config);
    config.setProcessor(processor);
    if (!(config instanceof HostConfiguration)) addProbeLibrary(config);
    // A run pauses on one thread, and Saxon-EE would write result documents on others.
    if (IS_LICENSED) config.setBooleanProperty(Feature.ALLOW_MULTITHREADING, false);
    config.setDocumentNumberAllocator(new DocumentNumberAllocator() {
      @Override
      public long allocateDocumentNumber() {
        return Job.current().documents.allocateNumber();
      }
    });
    config.setConfigurationProperty(Feature.ENVIRONMENT_VARIABLE_RESOLVER, new Environment());
    readThroughAdapter(config);
    if (config.getSourceParserClass() == null) config.setSourceParserClass(InputsParser.class.getName());
    if (config.getStyleParserClass() == null) config.setStyleParserClass(InputsParser.class.getName());
    if (config.getCollectionFinder().getClass() == StandardCollectionFinder.class) config.setCollectionFinder(InputsCollections::find);
    return processor;
  }

  static boolean hasInitializers() {
    return !INITIALIZERS.isEmpty();
  }

  /** Runs the initializers. They come last, as on Saxon's command line, but may not take over the reading of files. */
  static void initialize(Job job) throws XPathException {
    Configuration config = job.processor.getUnderlyingConfiguration();
    for (String name : INITIALIZERS.split(",")) {
      if (name.isEmpty()) continue;
      List<Object> ours = resolversOf(config);
      run(name, config);
      if (resolversOf(config).equals(ours)) continue;
      job.link.send("warning", Failure.of(new XPathException("The resolver that " + name
          + " sets is not used, as the debugger reads all files itself. Map its URIs in a catalog")));
      readThroughAdapter(config);
    }
  }

  private static void run(String name, Configuration config) throws XPathException {
    try {
      Object initializer = Class.forName(name).getDeclaredConstructor().newInstance();
      if (initializer instanceof Initializer) {
        ((Initializer) initializer).initialize(config);
        return;
      }
    } catch (ClassNotFoundException missing) {
      throw new XPathException("The class " + name + " in \"initializers\" is not on the \"classpath\".", BAD_SETUP);
    } catch (Exception | LinkageError failed) {
      Throwable cause = failed.getCause() == null ? failed : failed.getCause();
      throw new XPathException("The initializer " + name + " has failed: " + cause, BAD_SETUP);
    }
    throw new XPathException("The class " + name + " in \"initializers\" is no net.sf.saxon.lib.Initializer.", BAD_SETUP);
  }

  private static Configuration read(File file) throws XPathException {
    try {
      return Configuration.readConfiguration(new StreamSource(file));
    } catch (XPathException | RuntimeException failed) {
      boolean hasLine = failed instanceof XPathException && ((XPathException) failed).getLocator() != null
          && ((XPathException) failed).getLocator().getLineNumber() > 0;
      String line = hasLine ? ":" + ((XPathException) failed).getLocator().getLineNumber() : "";
      throw new XPathException("Saxon cannot use \"saxonConfig\", " + file + line + ": " + failed.getMessage(), BAD_SETUP);
    }
  }

  private static void readThroughAdapter(Configuration config) {
    config.setUnparsedTextURIResolver(Documents::readText);
    Compatibility.resolveInJobs(config);
  }

  private static final class Environment implements EnvironmentVariableResolver {
    @Override
    public Set<String> getAvailableEnvironmentVariables() {
      return new LinkedHashSet<>(Job.current().inputs.ask("variables").rest());
    }

    @Override
    public String getEnvironmentVariable(String name) {
      return Job.current().inputs.once(null, "variable", name);
    }
  }

  private static List<Object> resolversOf(Configuration config) {
    List<Object> resolvers = new ArrayList<>();
    resolvers.add(config.getUnparsedTextURIResolver());
    resolvers.add(Compatibility.resolverOf(config));
    return resolvers;
  }

  /** Later versions of Saxon keep one list of libraries for each level of XPath, hence the reflection. */
  private static void addProbeLibrary(Configuration config) {
    try {
      for (Method method : Configuration.class.getMethods()) {
        if (!method.getName().equals("getBuiltInExtensionLibraryList")) continue;
        Object[][] calls = method.getParameterCount() == 0 ? new Object[][] {{}} : new Object[][] {{30}, {31}, {40}};
        for (Object[] level : calls) ((FunctionLibraryList) method.invoke(config, level)).addFunctionLibrary(ProbeLibrary.create());
      }
    } catch (ReflectiveOperationException unknownVersion) {
      throw new IllegalStateException("This version of Saxon is not supported: " + unknownVersion);
    }
  }
}
