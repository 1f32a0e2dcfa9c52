package xsltdap;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;

/** Gets from the adapter's inputs what plain Saxon would fetch by itself. ../outside-services.ts answers. */
final class Outside {
  interface Lookup {
    Tokens fetch() throws XPathException;
  }

  /** What {@code own} gave or threw when the question was first asked. A replay never calls {@code own}. */
  static Tokens.Reader once(Lookup own, Object... question) throws XPathException {
    String asked = new Tokens().add(question).toString();
    String outcome = call("known", asked);
    if (outcome == null) outcome = call("keep", new Tokens().add(asked, outcomeOf(own)).toString());
    Tokens.Reader in = new Tokens.Reader(outcome);
    if (in.next().equals("found")) return in;
    String code = in.next();
    XPathException error = new XPathException(in.next(), in.hasNext() ? new IOException(in.next()) : null);
    if (code != null) error.setErrorCode(code);
    throw error;
  }

  static byte[] bytesOf(String uri) throws IOException {
    try {
      return Base64.getDecoder().decode(call("bytes", uri));
    } catch (XPathException refusal) {
      IOException missing = asMissingFile(refusal, uri);
      throw missing == null ? new IOException(refusal.getMessage()) : missing;
    }
  }

  /** Java's own error for a file that the adapter has found missing, as Saxon quotes it. Null for any other refusal. */
  static IOException asMissingFile(XPathException refusal, String uri) {
    if (!refusal.getMessage().endsWith("no such file")) return null;
    try {
      String words = once(() -> new Tokens().add(whyMissing(uri)), "whyMissing", uri).next();
      return words == null ? null : new FileNotFoundException(words);
    } catch (XPathException notRecorded) {
      return null;
    }
  }

  private static String whyMissing(String uri) {
    try {
      new FileInputStream(new File(URI.create(uri))).close();
      return null;
    } catch (IOException missing) {
      return missing.getMessage();
    } catch (IllegalArgumentException notALocalFile) {
      return null;
    }
  }

  private static String outcomeOf(Lookup own) {
    try {
      return new Tokens().add("found").toString() + own.fetch();
    } catch (XPathException error) {
      StructuredQName code = error.getErrorCodeQName();
      Tokens failure = new Tokens().add("failed", code == null ? null : code.getLocalPart(), error.getMessage());
      // Saxon quotes the cause in $err:description.
      return (error.getCause() == null ? failure : failure.add(error.getCause().getMessage())).toString();
    }
  }

  private static String call(String service, String argument) throws XPathException {
    return Job.current().link.request("FODC0002", "call", "arguments", new Tokens().add(service, argument)).get("answer");
  }
}
