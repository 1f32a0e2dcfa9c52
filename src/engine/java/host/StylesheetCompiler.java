package xsltdap;

import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XmlProcessingError;
import net.sf.saxon.s9api.XsltCompiler;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.packages.PackageDetails;
import net.sf.saxon.trans.packages.PackageLibrary;
import net.sf.saxon.trans.packages.VersionedPackageName;

/** Compiles one instrumented stylesheet of a job, and then undoes what the probes have done to Saxon's optimiser. */
final class StylesheetCompiler {
  /** The first static error. It is set when {@link #compile} has returned null. */
  Failure failure;

  private final Job job;
  private final XsltCompiler compiler;
  private final PackageLibrary packages;

  StylesheetCompiler(Job job, boolean checksAssertions) {
    this.job = job;
    compiler = job.processor.newXsltCompiler();
    compiler.setAssertionsEnabled(checksAssertions);
    compiler.setErrorReporter(this::report);
    // The compiler's own library would compile a package with the default settings, which know no other package.
    packages = new PackageLibrary(compiler.getUnderlyingCompilerInfo());
    compiler.getUnderlyingCompilerInfo().setPackageLibrary(packages);
  }

  /** As with Saxon's -lib, a package is compiled only if it is the best version for an xsl:use-package. */
  void offerPackage(String uri, String name, String version) throws XPathException {
    PackageDetails details = new PackageDetails();
    details.nameAndVersion = new VersionedPackageName(name, version);
    details.sourceLocation = job.documents.readModule(uri);
    packages.addPackage(details);
  }

  /** Returns null after a static error. {@code firstProbe} is the run's number for the stylesheet's probe 0. */
  XsltExecutable compile(String mainUri, int firstProbe) throws SaxonApiException, XPathException {
    job.pause.firstProbe = firstProbe;
    job.documents.beginCompile();
    try {
      XsltExecutable executable = compiler.compile(job.documents.readModule(mainUri));
      job.replacements.finish();
      ReferenceCounts.restore(job.layers);
      Packages.withUsed(executable.getUnderlyingCompiledStylesheet().getTopLevelPackage()).forEach(TailCalls::restore);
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
    if (error.isWarning()) job.link.send("warning", Failure.of(error));
    else if (failure == null) failure = Failure.of(error);
    else job.link.send("furtherError", Failure.of(error));
  }
}
