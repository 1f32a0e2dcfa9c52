package xsltdap;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.lib.StandardLogger;
import net.sf.saxon.s9api.DocumentBuilder;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XPathCompiler;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.DateTimeValue;

/** Runs a compiled stylesheet as Saxon's command line would, and sends results and messages to the adapter. */
final class JobRun {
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
  void run(Wire.Message setup) throws SaxonApiException, XPathException {
    job.inputs.onlyReads = setup.isSet("onlyReadsInputs");
    job.inputs.values.stripping = transformer.getUnderlyingController().getSpaceStrippingRule();
    String originalClock = setup.get("originalClock");
    CopiedStart copied = originalClock != null ? new CopiedStart(job, transformer) : null;
    DateTimeValue clock = copied == null ? clockAt(Instant.ofEpochMilli(Long.parseLong(setup.get("clock"))))
        : DateTimeValue.fromOffsetDateTime(OffsetDateTime.parse(originalClock));
    setUp(transformer, clock);
    job.passes = new Passes(job, setup.number("strands"), pass -> setUp(pass, clock));
    job.pause.callerOf = job.passes::callerOf;
    job.builtInRules.shown = setup.get("showsUnmatched");
    job.gate.begin(setup.get("probeFlags"), setup.isSet("logsProbes"), job.checksAssertions);

    String outputUri = copied == null ? setup.get("baseOutputUri") : copied.outputUri;
    Results results = new Results(job, processor, outputUri, copied != null && copied.isRaw);
    if (outputUri != null) transformer.setBaseOutputURI(outputUri);
    transformer.setResultDocumentHandler(results::document);
    transformer.setErrorReporter(error -> {
      if (error.isWarning() && !job.gate.isMuted) job.link.send("warning", Failure.of(error));
    });
    try {
      if (copied == null) start(setup, results);
      else copied.run(setup.get("initialTemplate"), setup.get("initialMode"), results.principal);
    } finally {
      job.gate.end();
      if (setup.isSet("handsOverAnswers") && job.inputs.live != null) job.inputs.live.handOver(job.inputs);
    }
    results.finish();
  }

  private DateTimeValue clockAt(Instant instant) {
    int own = ZoneId.systemDefault().getRules().getOffset(instant).getTotalSeconds() / 60;
    int minutes = Integer.parseInt(job.inputs.once(String.valueOf(own), "timezone"));
    return DateTimeValue.fromZonedDateTime(instant.atZone(ZoneOffset.ofTotalSeconds(60 * minutes)));
  }

  private void start(Wire.Message setup, Results results) throws SaxonApiException, XPathException {
    String sourceUri = setup.get("sourceUri");
    String template = setup.get("initialTemplate");
    String mode = setup.get("initialMode");
    String json = setup.get("sourceJson");
    transformer.setStylesheetParameters(params(new Tokens.Reader(setup.get("params"))));
    if (mode != null) transformer.setInitialMode(QName.fromEQName(mode));
    XdmValue source = json != null ? parsed(json) : sourceUri == null ? null : source(sourceUri);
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
        if (!job.gate.isMuted) job.link.send("trace", "text", text);
      }
    });
    Compatibility.onMessage(transformer, this::message);
  }

  private XdmNode source(String uri) throws SaxonApiException, XPathException {
    DocumentBuilder builder = processor.newDocumentBuilder();
    builder.setWhitespaceStrippingPolicy(executable.getWhitespaceStrippingPolicy());
    return builder.build(job.documents.read(uri, null));
  }

  private Map<QName, XdmValue> params(Tokens.Reader in) throws SaxonApiException {
    Map<QName, XdmValue> params = new HashMap<>();
    XPathCompiler xpath = processor.newXPathCompiler();
    String functions = "http://www.w3.org/2005/xpath-functions";
    xpath.declareNamespace("fn", functions);
    for (String prefix : new String[] {"map", "array", "math"}) xpath.declareNamespace(prefix, functions + "/" + prefix);
    while (in.hasNext()) params.put(QName.fromEQName(in.next()), xpath.evaluate(in.next(), null));
    return params;
  }

  private void message(XdmNode content) {
    if (!job.gate.isMuted) job.link.send("message", "text", Messages.textOf(content), "moments", job.gate.takeMessageMoment());
  }
}
