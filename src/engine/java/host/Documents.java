package xsltdap;

import java.io.Reader;
import java.io.StringReader;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.DocumentPool;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;

/**
 * Gets modules and documents from the adapter. It also gives each tree the number that plain Saxon would, because
 * generated ids contain that number.
 */
final class Documents {
  /** Trees that an inspection builds are numbered from here, so that they shift none of the run's generated ids. */
  static final long FIRST_MUTED_NUMBER = 7_000_000_000L;

  private static final String OWN_MODULES = "file:/xslt-dap/";

  /** Set for a copy, whose documents come from the build. */
  Copy copy;

  private final Link link;
  private final Gate gate;
  private final List<String> readWhileMuted = new ArrayList<>();
  private boolean isCompiling;
  private int ownModules;
  private long number;
  private Long forcedNumber;
  private long mutedNumber = FIRST_MUTED_NUMBER;

  Documents(Link link, Gate gate) {
    this.link = link;
    this.gate = gate;
  }

  void beginCompile() {
    isCompiling = true;
    ownModules = 0;
  }

  void endCompile() {
    isCompiling = false;
    skipNumbers(-ownModules);
  }

  boolean isCompiling() {
    return isCompiling;
  }

  /** The number that the next tree of the run itself will get. */
  long nextNumber() {
    return number;
  }

  void skipNumbers(long count) {
    if (!gate.isMuted) number += count;
  }

  /** Moves the numbers on to where the original of a copy had them. */
  void skipTo(long next) {
    if (!gate.isMuted) number = Math.max(number, next);
  }

  void restartAt(long next) {
    number = next;
  }

  /** Gives every tree this number, until it is set to null again. */
  void forceNumber(Long forced) {
    forcedNumber = forced;
  }

  Source read(String href, String base) throws XPathException {
    return read(href, base, false);
  }

  Source readModule(String uri) throws XPathException {
    return read(uri, null, true);
  }

  /**
   * Reads for Saxon's resolver. Only a request for a module during a compile gets instrumented text, because a static
   * expression that reads a module as a document must not see its probes.
   */
  Source resolve(String href, String base, boolean mayBeModule) throws XPathException {
    boolean isModule = mayBeModule && isCompiling;
    try {
      Source copied = copy == null || isCompiling ? null : copy.document(href, base);
      return copied == null ? read(href, base, isModule) : copied;
    } catch (XPathException refusal) {
      if (isModule) throw refusal;
      return Unreadable.sourceFor(refusal, href, base);
    }
  }

  private Source read(String href, String base, boolean isModule) throws XPathException {
    Wire.Message reply = link.request(isModule ? "XTSE0165" : "FODC0002", isModule ? "module" : "read", "href", href, "base", base);
    String uri = reply.get("uri");
    if (uri.startsWith(OWN_MODULES)) ownModules++;
    if (gate.isMuted && !isModule) readWhileMuted.add(reply.get("requested"));
    return Entities.sourceOf(reply.get("text"), uri, new Tokens.Reader(reply.get("entities")).rest());
  }

  /**
   * Replaces a file source that Saxon would open itself, such as a member of a collection, with the adapter's text.
   * Saxon would look for the file's DTD without the catalogs.
   */
  Source insteadOf(Source source) throws XPathException {
    boolean isUnread = source instanceof StreamSource && ((StreamSource) source).getReader() == null;
    return isUnread && source.getSystemId() != null && source.getSystemId().startsWith("file:")
        ? read(source.getSystemId(), null)
        : source;
  }

  /** Refuses a network URI that Saxon would read by itself, such as the DTD of a text given to parse-xml(). */
  static void localOnly(String uri) throws XPathException {
    if (uri == null || !uri.matches("(?i)(jar:)?(https?|ftp):.*")) return;
    throw new XPathException(uri + " is not read, because nothing comes from the network", "FODC0002");
  }

  static Reader readText(URI uri, String encoding, Configuration config) throws XPathException {
    Job job = Job.current();
    String text = job.documents.copy == null ? null : job.documents.copy.text(uri, encoding);
    if (text == null) text = job.link.request("FOUT1170", "text", "href", uri, "encoding", encoding).get("answer");
    return new StringReader(text);
  }

  /** The form that Saxon 13 calls. Only XPath 4.0, which Saxon-HE lacks, can ask for {@code fallback}. */
  static Reader readText(URI uri, String encoding, Configuration config, boolean fallback) throws XPathException {
    return readText(uri, encoding, config);
  }

  /** Drops the documents that inspections loaded, so that the run loads and numbers them itself when it needs them. */
  void forgetMutedReads(List<XsltController> controllers) {
    if (copy != null) copy.forgetMutedReads(controllers);
    for (XsltController controller : controllers) {
      DocumentPool pool = controller.getDocumentPool();
      for (String uri : readWhileMuted) {
        TreeInfo tree = pool.find(uri);
        if (tree == null || tree.getDocumentNumber() < FIRST_MUTED_NUMBER) continue;
        pool.discard(tree);
        Compatibility.allowWriting(controller, uri);
      }
    }
    readWhileMuted.clear();
  }

  long allocateNumber() {
    if (forcedNumber != null) return forcedNumber;
    if (!gate.isMuted) return number++;
    gate.muted.noteEffect();
    return mutedNumber++;
  }
}
