package xsltdap;

import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.lib.StandardLogger;
import net.sf.saxon.s9api.DocumentBuilder;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.XPathCompiler;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.DateTimeValue;

/** Runs a compiled stylesheet as Saxon's command line would, and sends results and messages to the adapter. */
final class JobRun {
  private static final int SOURCE_JSON = 12;
  private static final int FIRST_PARAM = 13;

  private final Job job;
  private final Processor processor;
  private final XsltExecutable executable;
  private final Xslt30Transformer transformer;

  JobRun(Job job, XsltExecutable executable) {
    this.job = job;
    processor = job.processor;
    this.executable = executable;
    transformer = executable.load30();
  }

  /** {@code setup} is the message that ../run.ts sends. */
  void run(String[] setup) throws SaxonApiException, XPathException {
    CopiedStart copied = setup[10] == null ? null : new CopiedStart(job, transformer);
    Instant instant = Instant.ofEpochMilli(Long.parseLong(setup[6]));
    DateTimeValue clock = copied == null ? DateTimeValue.fromZonedDateTime(instant.atZone(ZoneId.systemDefault())) : copied.clock;
    setUp(transformer, clock);
    job.passes = new Passes(job, Integer.parseInt(setup[9]), pass -> setUp(pass, clock));
    job.pause.callerOf = job.passes::callerOf;
    job.builtInRules.shown = setup[11];
    job.gate.begin(setup[7], setup[8] != null, job.checksAssertions);

    String outputUri = copied == null ? setup[5] : copied.outputUri;
    Results results = new Results(job, processor, outputUri, copied != null && copied.isRaw);
    if (outputUri != null) transformer.setBaseOutputURI(outputUri);
    transformer.setResultDocumentHandler(results::document);
    transformer.setErrorReporter(error -> {
      if (error.isWarning() && !job.gate.isMuted) job.link.send("warning", Failure.of(error));
    });
    try {
      if (copied == null) start(setup, results);
      else copied.run(setup[3], setup[4], results.principal);
    } finally {
      job.gate.end();
    }
    results.finish();
  }

  private void start(String[] setup, Results results) throws SaxonApiException, XPathException {
    String sourceUri = setup[2];
    String template = setup[3];
    String mode = setup[4];
    transformer.setStylesheetParameters(params(setup));
    if (mode != null) transformer.setInitialMode(QName.fromEQName(mode));
    XdmValue source = setup[SOURCE_JSON] != null ? parsed(setup[SOURCE_JSON]) : sourceUri == null ? null : source(sourceUri);
    if (source != null && source.size() == 1) {
      // As on Saxon's command line, a stylesheet that refuses a global context item still has its rules applied.
      if (!GlobalItem.isRefusedBy(executable)) transformer.setGlobalContextItem(source.itemAt(0), true);
      job.pause.keep("source", source.getUnderlyingValue());
    }
    if (template != null) transformer.callTemplate(QName.fromEQName(template), results.principal);
    else if (source instanceof XdmNode) transformer.applyTemplates(((XdmNode) source).asSource(), results.principal);
    else transformer.applyTemplates(source, results.principal);
  }

  private XdmValue parsed(String json) throws SaxonApiException {
    return processor.newXPathCompiler().evaluate("parse-json(.)", new XdmAtomicValue(json));
  }

  /** Sets the clock and the listeners for traces and messages, for the main stylesheet or for a pass. */
  private void setUp(Xslt30Transformer transformer, DateTimeValue clock) {
    try {
      // Saxon also seeds random numbers from this.
      transformer.getUnderlyingController().setCurrentDateTime(clock);
    } catch (XPathException alreadySet) {
      throw new IllegalStateException(alreadySet);
    }
    transformer.setTraceFunctionDestination(new StandardLogger() {
      @Override
      public void println(String text, int severity) {
        if (!job.gate.isMuted) job.link.send("trace", text);
      }
    });
    Compatibility.onMessage(transformer, this::message);
  }

  private XdmNode source(String uri) throws SaxonApiException, XPathException {
    DocumentBuilder builder = processor.newDocumentBuilder();
    builder.setWhitespaceStrippingPolicy(executable.getWhitespaceStrippingPolicy());
    return builder.build(job.documents.read(uri, null));
  }

  private Map<QName, XdmValue> params(String[] setup) throws SaxonApiException {
    Map<QName, XdmValue> params = new HashMap<>();
    XPathCompiler xpath = processor.newXPathCompiler();
    String functions = "http://www.w3.org/2005/xpath-functions";
    xpath.declareNamespace("fn", functions);
    for (String prefix : new String[] {"map", "array", "math"}) xpath.declareNamespace(prefix, functions + "/" + prefix);
    for (int i = FIRST_PARAM; i < setup.length; i += 2) {
      params.put(QName.fromEQName(setup[i]), xpath.evaluate(setup[i + 1], null));
    }
    return params;
  }

  private void message(XdmNode content) {
    if (!job.gate.isMuted) job.link.send("message", Messages.textOf(content), job.gate.takeMessageMoment());
  }
}
