package xsltdap;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.sf.saxon.Configuration;
import net.sf.saxon.Controller;
import net.sf.saxon.Version;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.GlobalParameterSet;
import net.sf.saxon.lib.EnvironmentVariableResolver;
import net.sf.saxon.lib.Feature;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.resource.StandardCollectionFinder;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.RawDestination;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;
import net.sf.saxon.tree.iter.ManualIterator;
import net.sf.saxon.value.DateTimeValue;
import net.sf.saxon.value.EmptySequence;

/**
 * Answers what the debugger and the copy ask about one transformation. Only the question "call", which the user has
 * typed, runs an extension function, and none runs a resolver or builds a tree.
 */
final class Questions {
  private final WatchedRun run;
  private final XsltController controller;
  private final Configuration config;
  private final List<Compiles.Compiled> packages;
  private final XdmNode source;
  private final NumberedValues values;
  private final LoadedDocuments documents;
  private final BuildCollations collations;

  Questions(WatchedRun run, List<Compiles.Compiled> packages, XdmNode source) {
    this.run = run;
    this.packages = packages;
    this.source = source;
    controller = run.controller;
    config = controller.getConfiguration();
    values = new NumberedValues(config);
    documents = new LoadedDocuments(run);
    collations = new BuildCollations(config);
  }

  Tokens answer(Tokens.Reader in) throws Exception {
    Tokens out = new Tokens();
    String question = in.next();
    EnvironmentVariableResolver environment = config.getConfigurationProperty(Feature.ENVIRONMENT_VARIABLE_RESOLVER);
    switch (question) {
      case "modules":
        for (ModuleTap.Module module : packages.get(in.nextInt()).modules) out.add(module.tokens());
        return out;
      case "staticParams":
        return writeParams(asMap(packages.get(0).params), out);
      case "files":
        return files(out);
      case "hasOwnCollections":
        return out.add(hasOwnCollections());
      case "settings":
        return Settings.of(config, packages.get(0).checksAssertions);
      case "entry":
        return entry(out);
      case "start":
        return start(out);
      case "tree":
        return tree(in.nextInt());
      case "document":
        return document(in.next(), in.nextLong(), in.nextBoolean(), out);
      case "text":
        return text(in.next(), out);
      case "answers":
        return answers(in.nextInt(), in.nextBoolean(), out);
      case "call":
        return out.add(call(in));
      case "timezone":
        return out.add(OffsetDateTime.now().getOffset().getTotalSeconds() / 60);
      case "variables":
        return out.add(environment.getAvailableEnvironmentVariables().toArray());
      case "variable":
        return out.add(environment.getEnvironmentVariable(in.next()));
      case "properties":
        return out.add(System.getProperties().stringPropertyNames().toArray());
      case "property":
        return out.add(System.getProperty(in.next()));
      default:
        return collations.answer(question, in, out);
    }
  }

  private boolean hasOwnCollections() {
    Object finder = controller.getCollectionFinder();
    if (finder.getClass() != StandardCollectionFinder.class) return true;
    Map<String, ?> registered = Version.getStructuredVersionNumber()[0] == 10
        ? Internals.get(finder, StandardCollectionFinder.class, "registeredCollections")
        : Internals.get(config, Configuration.class, "registeredCollections");
    return !registered.isEmpty();
  }

  /** The URIs of the documents, and the stamps in the source: every file in which a breakpoint could stop. */
  private Tokens files(Tokens out) {
    Set<String> files = new LinkedHashSet<>(documents.uris());
    QName stamp = new QName(run.watcher.stampAttribute);
    if (source != null) source.axisIterator(Axis.DESCENDANT_OR_SELF).forEachRemaining(node -> {
      files.add(node.getUnderlyingNode().getSystemId());
      files.add(node.getAttributeValue(stamp));
    });
    return out.add(files.toArray());
  }

  /** The initial template and mode, whether that says all about the entry, and the names of the template's parameters. */
  private Tokens entry(Tokens out) {
    Invocation entry = run.entry;
    boolean isTemplate = entry.kind.equals("template");
    Component mode = Internals.get(controller, XsltController.class, "initialMode");
    out.add(isTemplate ? entry.name : null, mode == null ? null : mode.getActor().getSymbolicName().getComponentName().getEQName());
    out.add(isTemplate || (entry.kind.equals("selection") && entry.values.get(0).size() == 1));
    Map<StructuredQName, Sequence> params = Internals.get(controller, XsltController.class, "initialTemplateParams");
    if (params != null) params.keySet().forEach(name -> out.add(name.getEQName()));
    return out;
  }

  private Tokens start(Tokens out) throws XPathException {
    Invocation entry = run.entry;
    // Asking the controller for the time would set it.
    DateTimeValue clock = Internals.get(controller, Controller.class, "currentDateTime");
    boolean isRaw = entry.kind.equals("function") || controller.getPrincipalDestination() instanceof RawDestination;
    out.add(entry.kind, entry.name);
    out.add(controller.getBaseOutputURI(), (clock == null ? DateTimeValue.now() : clock).getStringValue(), isRaw);
    out.add(controller.isAssertionsEnabled(), controller.isStripSourceTree(), run.firstDocument);

    Item context = controller.getGlobalContextItem();
    values.write(context == null ? new XdmValue(Collections.emptyList()) : XdmValue.wrap(context), out);
    out.add(entry.values.size());
    for (XdmValue value : entry.values) values.write(value, out);
    writeParams(asMap(Internals.get(controller, Controller.class, "globalParameters")), out);
    writeParams(Internals.get(controller, XsltController.class, "initialTemplateParams"), out);
    writeParams(Internals.get(controller, XsltController.class, "initialTemplateTunnelParams"), out);
    return out.add(source == null ? null : documents.uriOf(source.getUnderlyingNode().getTreeInfo()));
  }

  private static Map<StructuredQName, Sequence> asMap(GlobalParameterSet params) {
    Map<StructuredQName, Sequence> map = new HashMap<>();
    if (params != null) params.getKeys().forEach(name -> map.put(name, params.get(name)));
    return map;
  }

  private Tokens writeParams(Map<StructuredQName, Sequence> params, Tokens out) {
    out.add(params == null ? 0 : params.size());
    if (params != null) params.forEach((name, value) -> out.add(name.getEQName(), values.write(XdmValue.wrap(value), new Tokens())));
    return out;
  }

  private Tokens tree(int number) {
    TreeInfo tree = ((XdmNode) values.item(number)).getUnderlyingNode().getTreeInfo();
    return values.tree(number, documents.uriOf(tree), tree.getSpaceStrippingRule() == controller.getSpaceStrippingRule());
  }

  private Tokens document(String uri, long nextNumber, boolean mayWait, Tokens out) throws InterruptedException {
    for (; ; Thread.sleep(20)) {
      boolean isLast = run.hasEnded || !mayWait;
      TreeInfo tree = documents.find(uri, nextNumber);
      if (tree != null) return values.write(new XdmNode((NodeInfo) tree.getRootNode()), out.add("found"));
      if (documents.isUnavailable(uri)) return out.add("unavailable");
      // A copy of a transformation that still runs can get ahead of it.
      if (isLast || !Channel.get().isOpen()) return out.add("unknown");
    }
  }

  private Tokens text(String key, Tokens out) {
    run.note(notes -> {
      Object text = notes.texts.get(key);
      if (text instanceof Throwable) out.add("failed", Failure.of((Throwable) text).codeName(), Failure.of((Throwable) text).message);
      else if (text != null) out.add("found", text);
    });
    return out;
  }

  /** The answers of extension functions, from the nth on. */
  private Tokens answers(int first, boolean mayWait, Tokens out) throws InterruptedException {
    List<Answer> answers = new ArrayList<>();
    for (; ; Thread.sleep(20)) {
      boolean isLast = run.hasEnded || !mayWait || !Channel.get().isOpen();
      // A few thousand at a time keep the reply small in the build's memory.
      boolean isWhole = run.note(notes -> answers.addAll(notes.answers.subList(first, Math.min(notes.answers.size(), first + 5000))));
      if (!isWhole) throw new IllegalStateException("the build's JVM had too little memory to keep the answers of its extension functions");
      if (isLast || !answers.isEmpty()) break;
    }
    for (Answer answer : answers) answer.write(values, out);
    return out;
  }

  private Tokens call(Tokens.Reader in) throws XPathException {
    WatchedFunction function = (WatchedFunction) Settings.functionsOf(config).get(StructuredQName.fromEQName(in.next()));
    XPathContext context = controller.newXPathContext();
    XdmValue focus = values.read(in);
    if (focus.size() > 0) context.setCurrentIterator(new ManualIterator(focus.itemAt(0).getUnderlyingValue()));
    Sequence[] arguments = new Sequence[in.nextInt()];
    for (int i = 0; i < arguments.length; i++) arguments[i] = values.read(in).getUnderlyingValue();
    try {
      return Answer.outcome(function.callForUser(context, arguments).materialize(), null, values);
    } catch (XPathException | RuntimeException thrown) {
      return Answer.outcome(EmptySequence.getInstance(), thrown, values);
    }
  }
}
