package xsltdap;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;

/** Runs jobs for ../jvm.ts, which sends its messages on standard input. The JVM ends when that input closes. */
public final class Main {
  public static void main(String[] args) throws IOException {
    Wire wire = new Wire(System.in, new FileOutputStream(FileDescriptor.out), () -> Runtime.getRuntime().halt(0));
    // Extension functions and their loggers must not touch the pipes.
    System.setOut(System.err);
    System.setIn(InputStream.nullInputStream());

    System.setProperties(new StylesheetProperties(System.getProperties()));
    warmUp(args[0]);

    Map<String, Job> jobs = new HashMap<>();
    for (Wire.Message message; (message = wire.read()) != null; ) {
      String id = message.get("id");
      if (message.is("compile")) jobs.put(id, new Job(new Link(wire, id), message));
      else if (message.is("kill")) jobs.remove(id).link.kill();
      else if (message.is("dispose")) LiveExtensions.forget(id);
      else jobs.get(id).receive(message);
    }
    // Unlike exit, this waits for no shutdown hook of a user's jar.
    Runtime.getRuntime().halt(0);
  }

  /** Warms the compiler while the adapter reads and instruments the stylesheet. */
  private static void warmUp(String uri) {
    new Thread(() -> {
      try {
        new Processor(false).newXsltCompiler().compile(new StreamSource(uri));
      } catch (SaxonApiException failed) {
        failed.printStackTrace();
      }
    }).start();
  }
}
