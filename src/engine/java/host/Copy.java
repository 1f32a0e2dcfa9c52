package xsltdap;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.transform.Source;
import net.sf.saxon.functions.ResolveURI;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;

/**
 * Makes a job the copy of a transformation in a build: whatever that original got from outside, the copy gets from it.
 * The questions go through the adapter to Questions.java in src/launchers/command/watcher.
 */
final class Copy {
  /** Ends a copy that cannot do what its original did. It is an Error, so that xsl:try does not catch it. */
  static final class Diverged extends Error {
    Diverged(String reason) {
      super(errorOf("Q{" + Pause.DBG + "}diverged", reason));
    }
  }

  final CopiedValues values;
  private final Job job;
  private final Map<String, TreeInfo> readWhileMuted = new HashMap<>();

  Copy(Job job) {
    this.job = job;
    values = new CopiedValues(job);
    job.gate.muted.mayCallExtensions = true;
  }

  static XPathException errorOf(String code, String message) {
    XPathException error = new XPathException(message);
    if (code != null) error.setErrorCodeQName(StructuredQName.fromEQName(code));
    return error;
  }

  Tokens.Reader ask(Object... question) {
    return ask(new Tokens().add(question));
  }

  Tokens.Reader ask(Tokens question) {
    try {
      return new Tokens.Reader(job.link.request("FOER0000", "original", question)[2]);
    } catch (XPathException refusal) {
      throw cannot(refusal.getMessage());
    }
  }

  /** What to throw where the copy lacks something: it ends an inspection, or else the run. */
  Error cannot(String reason) {
    return job.gate.isMuted ? new Muted.NotEvaluated(reason) : new Diverged(reason);
  }

  /** The document that the original loaded from there, or null if it loaded none. Throws if it failed to. */
  Source document(String href, String base) throws XPathException {
    String uri = absolute(href, base);
    Tokens.Reader reply = ask("document", uri, job.documents.nextNumber(), !job.gate.isMuted);
    String outcome = reply.next();
    if (outcome.equals("unknown")) return null;
    if (outcome.equals("unavailable")) {
      // If the file itself is at fault, reading it gives the cause.
      if (uri.startsWith("file:")) job.documents.read(uri, null);
      throw new XPathException("The build could not read " + uri, "FODC0002");
    }
    XdmNode root = values.asLoaded((XdmNode) values.read(reply));
    if (job.gate.isMuted) readWhileMuted.put(uri, root.getUnderlyingNode().getTreeInfo());
    job.documents.skipTo(root.getUnderlyingNode().getTreeInfo().getDocumentNumber() + 1);
    return root.asSource();
  }

  /** The text that the original read from there, or null if that was a plain file. */
  String text(URI uri, String encoding) throws XPathException {
    Tokens.Reader reply = ask("text", encoding + " " + uri);
    if (!reply.hasNext()) return null;
    if (reply.next().equals("found")) return reply.next();
    throw errorOf(reply.next(), reply.next());
  }

  /** Has the run ask for the documents that inspections loaded, as that moves its document numbers on. */
  void forgetMutedReads(List<XsltController> controllers) {
    readWhileMuted.forEach((uri, tree) -> {
      for (XsltController controller : controllers) {
        TreeInfo pooled = controller.getDocumentPool().find(uri);
        if (pooled == null || pooled.getDocumentNumber() != tree.getDocumentNumber()) continue;
        controller.getDocumentPool().discard(pooled);
        Compatibility.allowWriting(controller, uri);
      }
    });
    readWhileMuted.clear();
  }

  private static String absolute(String href, String base) {
    if (base == null) return href;
    try {
      return href.isEmpty() ? base : ResolveURI.makeAbsolute(ResolveURI.escapeSpaces(href), base).toString();
    } catch (URISyntaxException | IllegalArgumentException notAUri) {
      return href;
    }
  }
}
