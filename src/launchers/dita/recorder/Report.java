package xsltdap;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Writes lines of JSON for build/transcript.ts, in ASCII so that the console's encoding does not matter. */
final class Report {
  /** The real standard output. Ant redirects System.out to its log. */
  private static final PrintStream OUT = new PrintStream(new FileOutputStream(FileDescriptor.out), true);

  private Report() {}

  static void send(String kind, Object value) {
    OUT.println("xslt-dap:{" + json(kind) + ":" + json(value) + "}");
  }

  private static String json(Object value) {
    if (value instanceof Boolean) return value.toString();
    if (value instanceof List) {
      StringJoiner array = new StringJoiner(",", "[", "]");
      for (Object member : (List<?>) value) array.add(json(member));
      return array.toString();
    }
    if (value instanceof Map) {
      StringJoiner object = new StringJoiner(",", "{", "}");
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        if (entry.getValue() != null) object.add(json(entry.getKey()) + ":" + json(entry.getValue()));
      }
      return object.toString();
    }
    StringBuilder string = new StringBuilder("\"");
    for (char c : String.valueOf(value).toCharArray()) {
      if (c < ' ' || c > '~' || c == '"' || c == '\\') string.append(String.format("\\u%04x", (int) c));
      else string.append(c);
    }
    return string.append('"').toString();
  }
}
