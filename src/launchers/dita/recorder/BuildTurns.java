package xsltdap;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Paces the builds of one JVM, which `dita --repeat` runs one after the other. Each but the first waits for a line on
 * standard input, which names its folder. build/run-toolkit.ts is the other end.
 */
final class BuildTurns {
  private static final BlockingQueue<String> FOLDERS = new LinkedBlockingQueue<>();
  private static int buildsLeft = Integer.parseInt(System.getenv("XSLT_DAP_BUILDS"));
  private static String folder = System.getenv("XSLT_DAP_FOLDER");
  private static boolean isTaken = false;

  static {
    Thread reader = new Thread(BuildTurns::readOrders);
    reader.setDaemon(true);
    reader.start();
  }

  private BuildTurns() {}

  static String folder() {
    return folder;
  }

  /** Begins a build. It gives false for one that was not asked for, such as a project's second deliverable. */
  static boolean take() {
    boolean isFree = !isTaken;
    isTaken = true;
    return isFree;
  }

  /** After a build that has succeeded, waits for the next, if there is to be one. */
  static void awaitNext() {
    if (--buildsLeft <= 0) return;
    Report.send("waiting", true);
    try {
      folder = FOLDERS.take();
      isTaken = false;
    } catch (InterruptedException interrupted) {
      System.exit(1);
    }
  }

  /** Exits once standard input closes, which it does however the debugger ends, even when it is killed. */
  private static void readOrders() {
    try (BufferedReader in = new BufferedReader(new InputStreamReader(new FileInputStream(FileDescriptor.in), StandardCharsets.UTF_8))) {
      for (String line; (line = in.readLine()) != null; ) FOLDERS.add(line);
    } catch (IOException closed) {
      // A read error means the same as the end of the input.
    }
    System.exit(1);
  }
}
