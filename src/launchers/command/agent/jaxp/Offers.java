package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** This JVM's end of ../../recorders/offer-folder.ts. Once that folder is gone, the build goes on by itself. */
final class Offers {
  private static final File FOLDER = new File(System.getenv("XSLT_DAP_OFFERS"));

  static boolean isIgnored(String key) {
    try {
      return Files.readAllLines(new File(FOLDER, "ignored").toPath(), UTF_8).contains(key);
    } catch (IOException launchIsOver) {
      return true;
    }
  }

  static void ran(String stylesheet, long micros) {
    try (OutputStream out = new FileOutputStream(new File(FOLDER, "ran"), true)) {
      out.write((micros + "\t" + (stylesheet == null ? "" : stylesheet) + "\n").getBytes(UTF_8));
    } catch (IOException launchIsOver) {
      // Nobody is counting any more.
    }
  }

  /** Waits until the debugger lets go. An interrupt is kept for later. */
  static void offer(Map<String, Object> offer) {
    boolean wasInterrupted = Thread.interrupted();
    try {
      File written = File.createTempFile("offer", ".json", FOLDER);
      File waiting = new File(new File(FOLDER, "waiting"), written.getName());
      Files.write(written.toPath(), json(offer, new StringBuilder()).toString().getBytes(UTF_8));
      Files.move(written.toPath(), waiting.toPath());
      while (waiting.exists()) {
        try {
          Thread.sleep(5);
        } catch (InterruptedException interrupted) {
          wasInterrupted = true;
        }
      }
    } catch (IOException launchIsOver) {
      // There is nobody to wait for.
    }
    if (wasInterrupted) Thread.currentThread().interrupt();
  }

  /** An object for JSON, from the name and then the value of each field. A field that is null is left out. */
  static Map<String, Object> fields(Object... namesAndValues) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) fields.put((String) namesAndValues[i], namesAndValues[i + 1]);
    return fields;
  }

  /** The JDK has no JSON, and the agent may bring no library into the build. */
  private static StringBuilder json(Object value, StringBuilder out) {
    if (value instanceof Map) {
      int start = out.append('{').length();
      for (Map.Entry<?, ?> field : ((Map<?, ?>) value).entrySet()) {
        if (field.getValue() != null) json(field.getValue(), json(field.getKey(), out.append(out.length() > start ? "," : "")).append(':'));
      }
      return out.append('}');
    }
    if (value instanceof List) {
      int start = out.append('[').length();
      for (Object member : (List<?>) value) json(member, out.append(out.length() > start ? "," : ""));
      return out.append(']');
    }
    if (!(value instanceof String)) return out.append(value);
    out.append('"');
    for (char each : ((String) value).toCharArray()) {
      if (each < ' ' || each == '"' || each == '\\') out.append("\\u").append(Integer.toHexString(0x10000 + each).substring(1));
      else out.append(each);
    }
    return out.append('"');
  }
}
