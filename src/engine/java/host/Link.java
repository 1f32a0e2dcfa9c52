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
  private final BlockingQueue<Wire.Message> inbox = new LinkedBlockingQueue<>();
  private volatile boolean isKilled;
  private boolean hasRunUsersCode;

  Link(Wire wire, String id) {
    this.wire = wire;
    this.id = id;
  }

  void send(String kind, Object... fields) {
    wire.write(kind, id, fields);
  }

  void send(String kind, Failure failure) {
    send(kind, failure.fields());
  }

  /** Tells the adapter that the user's classes may now hold state, which the next transformation must not find. */
  void noteUsersCode() {
    if (!hasRunUsersCode) send("stateful");
    hasRunUsersCode = true;
  }

  /** Waits for the adapter's next message. */
  Wire.Message listen() {
    try {
      checkAlive();
      Wire.Message message = inbox.take();
      checkAlive();
      return message;
    } catch (InterruptedException interrupted) {
      throw new Killed();
    }
  }

  /** Asks for a resource. A refusal without a code of its own gets {@code defaultCode}. */
  Wire.Message request(String defaultCode, String kind, Object... fields) throws XPathException {
    send(kind, fields);
    Wire.Message reply = listen();
    if (reply.is("refusal")) throw new XPathException(reply.get("message"), reply.getOrDefault("code", defaultCode));
    return reply;
  }

  void deliver(Wire.Message message) {
    inbox.add(message);
  }

  /** Has the job's thread end at its next probe or request. If it never gets there, the adapter replaces the JVM. */
  void kill() {
    isKilled = true;
    inbox.add(new Wire.Message());
  }

  void checkAlive() {
    if (isKilled) throw new Killed();
  }
}
