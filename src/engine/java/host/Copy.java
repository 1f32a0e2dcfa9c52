package xsltdap;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.transform.Source;
import net.sf.saxon.functions.ResolveURI;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;

/**
 * Makes a job the copy of a transformation in a build: whatever that original got from outside, the copy gets from it.
 * The questions go through the adapter to Questions.java in src/launchers/command/watcher.
 */
final class Copy {
  private final Job job;
  private final Map<String, TreeInfo> readWhileMuted = new HashMap<>();

  Copy(Job job) {
    this.job = job;
    job.gate.muted.mayCallExtensions = true;
  }

  /** The document that the original loaded from there, or null if it loaded none. Throws if it failed to. */
  Source document(String href, String base) throws XPathException {
    String uri = absolute(href, base);
    Tokens.Reader reply = job.inputs.ask("document", uri, job.documents.nextNumber(), !job.gate.isMuted);
    String outcome = reply.next();
    if (outcome.equals("unknown")) return null;
    if (outcome.equals("unavailable")) {
      // If the file itself is at fault, reading it gives the cause.
      if (uri.startsWith("file:")) job.documents.read(uri, null);
      throw new XPathException("The build could not read " + uri, "FODC0002");
    }
    XdmNode root = job.inputs.values.asLoaded((XdmNode) job.inputs.values.read(reply));
    if (job.gate.isMuted) readWhileMuted.put(uri, root.getUnderlyingNode().getTreeInfo());
    job.documents.skipTo(root.getUnderlyingNode().getTreeInfo().getDocumentNumber() + 1);
    return root.asSource();
  }

  /** The text that the original read from there, or null if that was a plain file. */
  String text(URI uri, String encoding) throws XPathException {
    Tokens.Reader reply = job.inputs.ask("text", encoding + " " + uri);
    if (!reply.hasNext()) return null;
    if (reply.next().equals("found")) return reply.next();
    throw Inputs.errorOf(reply.next(), reply.next());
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

  static String absolute(String href, String base) {
    if (base == null) return href;
    try {
      return href.isEmpty() ? base : ResolveURI.makeAbsolute(ResolveURI.escapeSpaces(href), base).toString();
    } catch (URISyntaxException | IllegalArgumentException notAUri) {
      return href;
    }
  }
}
