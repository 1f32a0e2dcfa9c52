package xsltdap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.sf.saxon.s9api.Location;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XmlProcessingError;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;

/** An error or warning from Saxon or Java, reduced to a code, a message and a place for the adapter. */
final class Failure {
  /** Saxon's code for a full stack. */
  private static final QName OVERFLOW = new QName("http://www.w3.org/2005/xqt-errors", "SXLM0001");

  final QName code;
  final String message;
  private final Location location;

  private Failure(QName code, String message, Location location) {
    this.code = code;
    this.message = message == null ? "" : message.trim();
    this.location = location;
  }

  static Failure of(XmlProcessingError error) {
    return new Failure(error.getErrorCode(), error.getMessage(), error.getLocation());
  }

  static Failure of(Throwable thrown) {
    Throwable cause = thrown;
    for (; ; cause = cause.getCause()) {
      if (cause instanceof StackOverflowError) return new Failure(OVERFLOW, "Too many nested calls", null);
      if (cause instanceof OutOfMemoryError) return outOfMemory();
      if (cause instanceof UncheckedXPathException) return of(((UncheckedXPathException) cause).getXPathException());
      if (cause instanceof XPathException) {
        XPathException error = (XPathException) cause;
        QName code = error.getErrorCodeQName() == null ? null : new QName(error.getErrorCodeQName());
        return new Failure(code, error.getMessage(), error.getLocator());
      }
      if (cause.getCause() == null) break;
    }
    return new Failure(null, cause instanceof SaxonApiException ? cause.getMessage() : cause.toString(), null);
  }

  /** ../../job.ts knows how this message starts. */
  private static Failure outOfMemory() {
    long megabytes = Runtime.getRuntime().maxMemory() >> 20;
    return new Failure(null, "Java has run out of memory, of which it has " + megabytes + " MB here", null);
  }

  /** The fields that failureOf in ../../job.ts reads, and then any further ones of the same message. */
  Object[] fields(Object... further) {
    List<Object> fields = new ArrayList<>(Arrays.asList("code", codeName(), "message", message));
    if (location != null) Collections.addAll(fields, "module", location.getSystemId(), "line", location.getLineNumber());
    Collections.addAll(fields, further);
    return fields.toArray();
  }

  String codeName() {
    return code == null ? null : code.getEQName();
  }
}
