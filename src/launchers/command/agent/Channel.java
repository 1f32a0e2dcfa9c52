package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/**
 * This JVM's connection to ../agents.ts. Java has no local sockets before version 16, so it goes through the pipes of
 * ../relay.ts. Once it has closed, nothing waits for the debugger any more, and the build runs on by itself.
 */
public final class Channel implements Runnable {
  private static final Wire.Message CLOSED = new Wire.Message();
  private static final Channel INSTANCE = new Channel();

  /** Goes up whenever the user changes where to stop. */
  public volatile int revision;

  private final Map<Integer, BlockingQueue<Wire.Message>> inboxes = new ConcurrentHashMap<>();
  private final Map<Integer, IntConsumer> demandListeners = new ConcurrentHashMap<>();
  private final AtomicInteger lastId = new AtomicInteger();
  private final CountDownLatch settled = new CountDownLatch(1);
  private volatile File folder;
  private volatile Wire wire;

  /** Connects on another thread, while Saxon starts. */
  static synchronized void begin(File folder) {
    if (INSTANCE.folder != null) return;
    INSTANCE.folder = folder;
    daemon(INSTANCE).start();
  }

  public static Channel get() {
    return INSTANCE;
  }

  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "xslt-dap");
    thread.setDaemon(true);
    return thread;
  }

  public boolean isOpen() {
    if (wire != null || folder == null) return wire != null;
    boolean wasInterrupted = Thread.interrupted();
    try {
      settled.await();
    } catch (InterruptedException interrupted) {
      wasInterrupted = true;
    }
    if (wasInterrupted) Thread.currentThread().interrupt();
    return wire != null;
  }

  public int newId() {
    return lastId.incrementAndGet();
  }

  /** Returns a new id, under which messages are kept for {@link #listen} until {@link #close}. */
  public int open() {
    int id = newId();
    inboxes.put(id, new LinkedBlockingQueue<Wire.Message>());
    return id;
  }

  public void close(int id) {
    inboxes.remove(id);
    demandListeners.remove(id);
  }

  /** Until {@link #close}, calls the listener whenever the debugger asks for what has run for so many milliseconds. */
  public void onDemand(int id, IntConsumer listener) {
    demandListeners.put(id, listener);
  }

  /** Sends a message, with the name and then the value of each field. */
  public void send(String kind, int id, Object... fields) {
    Wire open = isOpen() ? wire : null;
    if (open != null) open.write(kind, id, fields);
  }

  /** Waits for the next message with this id. Returns null if the debugger is gone. An interrupt is kept for later. */
  public Wire.Message listen(int id) {
    boolean wasInterrupted = false;
    Wire.Message message = null;
    while (message == null) {
      try {
        message = isOpen() ? inboxes.get(id).take() : CLOSED;
      } catch (InterruptedException interrupted) {
        wasInterrupted = true;
      }
    }
    if (wasInterrupted) Thread.currentThread().interrupt();
    return message == CLOSED ? null : message;
  }

  @Override
  public void run() {
    try {
      Wire own = connect();
      wire = own;
      settled.countDown();
      for (Wire.Message message; (message = own.read()) != null; ) receive(message);
    } catch (IOException | RuntimeException debuggerIsGone) {
      // The build goes on unwatched.
    } finally {
      disconnect();
    }
  }

  private Wire connect() throws IOException {
    String[] command = new String(Files.readAllBytes(new File(folder, "relay").toPath()), UTF_8).split("\0");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(new File(folder, "relay.log"));
    // These variables can make Node load code or certificates, which the relay would have to wait for.
    builder.environment().keySet().removeIf(name -> name.startsWith("NODE_"));
    builder.environment().put("ELECTRON_RUN_AS_NODE", "1");
    Process relay = builder.start();
    // At its exit, a JVM waits 300 ms for any thread that is reading a pipe, so the relay is ended first.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> {
      try {
        relay.getOutputStream().close();
      } catch (IOException alreadyEnded) {
        // That is all that was wanted.
      }
    }));
    return new Wire(relay.getInputStream(), relay.getOutputStream(), this::disconnect);
  }

  private void receive(Wire.Message message) {
    if (message.is("revision")) revision = message.number("revision");
    else if (message.is("demand")) demandListeners.values().forEach(listener -> listener.accept(message.number("milliseconds")));
    else {
      BlockingQueue<Wire.Message> inbox = inboxes.get(message.number("id"));
      if (inbox != null) inbox.add(message);
    }
  }

  private void disconnect() {
    wire = null;
    settled.countDown();
    for (BlockingQueue<Wire.Message> inbox : inboxes.values()) inbox.add(CLOSED);
  }
}
