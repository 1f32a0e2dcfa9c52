package xsltdap;

import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XmlProcessingError;
import net.sf.saxon.s9api.XsltCompiler;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;

/** Compiles one instrumented stylesheet of a job, and then undoes what the probes have done to Saxon's optimiser. */
final class StylesheetCompiler {
  /** Set when {@link #compile} has given null. */
  Failure failure;

  private final Job job;
  private final XsltCompiler compiler;

  StylesheetCompiler(Job job, boolean checksAssertions) {
    this.job = job;
    compiler = job.processor.newXsltCompiler();
    compiler.setAssertionsEnabled(checksAssertions);
    compiler.setErrorReporter(this::report);
  }

  /** {@code firstProbe} is the number that the run gives to the stylesheet's probe 0. Null after a static error. */
  XsltExecutable compile(String mainUri, int firstProbe) throws SaxonApiException, XPathException {
    job.pause.firstProbe = firstProbe;
    job.documents.beginCompile();
    try {
      XsltExecutable executable = compiler.compile(job.documents.read(mainUri, null));
      job.replacements.finish();
      ReferenceCounts.restore(job.layers);
      TailCalls.restore(executable.getUnderlyingCompiledStylesheet().getTopLevelPackage());
      return executable;
    } catch (SaxonApiException | RuntimeException failed) {
      if (failure == null) throw failed;
      return null;
    } finally {
      job.layers.clear();
      job.documents.endCompile();
    }
  }

  private void report(XmlProcessingError error) {
    if (error.isWarning()) Failure.of(error).sendAsWarning(job.link);
    else if (failure == null) failure = Failure.of(error);
  }
}
