package xsltdap;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import net.sf.saxon.trans.XPathException;

/** One job's connection to the adapter. */
final class Link {
  /** Unwinds the thread of a killed job. It is an Error, so that neither Saxon nor xsl:try catches it. */
  static final class Killed extends Error {
    Killed() {
      super(null, null, false, false);
    }
  }

  private final Wire wire;
  private final String id;
  private final BlockingQueue<String[]> inbox = new LinkedBlockingQueue<>();
  private volatile boolean isKilled;

  Link(Wire wire, String id) {
    this.wire = wire;
    this.id = id;
  }

  void send(String kind, Object... fields) {
    Object[] message = new Object[fields.length + 2];
    message[0] = kind;
    message[1] = id;
    System.arraycopy(fields, 0, message, 2, fields.length);
    wire.write(message);
  }

  void send(String kind, Failure failure) {
    send(kind, failure.fields());
  }

  /** Waits for the adapter's next message, and returns its kind, the job's id and its fields. */
  String[] listen() {
    try {
      checkAlive();
      String[] message = inbox.take();
      checkAlive();
      return message;
    } catch (InterruptedException interrupted) {
      throw new Killed();
    }
  }

  /** Asks for a resource. A refusal without a code of its own gets {@code defaultCode}. */
  String[] request(String defaultCode, String kind, Object... fields) throws XPathException {
    send(kind, fields);
    String[] reply = listen();
    if (reply[0].equals("refusal")) throw new XPathException(reply[2], reply[3] == null ? defaultCode : reply[3]);
    return reply;
  }

  void deliver(String[] message) {
    inbox.add(message);
  }

  void kill() {
    isKilled = true;
    inbox.add(new String[0]);
  }

  void checkAlive() {
    if (isKilled) throw new Killed();
  }
}
