package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;

/** Messages on a pair of pipes. ../../wire.ts describes the format. The agent shares it, so it is Java 8. */
final class Wire {
  /** It is public because the watcher reads it, from another class loader than the agent's. */
  public static final class Message extends HashMap<String, String> {
    public boolean is(String kind) {
      return kind.equals(get("kind"));
    }

    public boolean isSet(String name) {
      return "true".equals(get(name));
    }

    public int number(String name) {
      return Integer.parseInt(get(name));
    }
  }

  private final DataInputStream in;
  private final DataOutputStream out;
  private final Runnable onBroken;

  Wire(InputStream in, OutputStream out, Runnable onBroken) throws IOException {
    this.onBroken = onBroken;
    this.in = new DataInputStream(in);
    this.out = new DataOutputStream(new BufferedOutputStream(out, 1 << 16));
    this.out.writeBytes("\0xslt-dap\0");
    this.out.flush();
  }

  /** Reads one message. Returns null at the end of the input. */
  Message read() throws IOException {
    try {
      in.readInt();
      Message message = new Message();
      for (int left = in.readInt(); left > 0; left -= 2) message.put(readText(), readText());
      return message;
    } catch (EOFException end) {
      return null;
    }
  }

  private String readText() throws IOException {
    int length = in.readInt();
    if (length < 0) return null;
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  /** {@code named} has each field's name and then its value: null, a byte array, or any object, sent as its toString(). */
  synchronized void write(String kind, Object id, Object... named) {
    Object[] fields = Arrays.copyOf(new Object[] {"kind", kind, "id", id}, 4 + named.length);
    System.arraycopy(named, 0, fields, 4, named.length);
    byte[][] encoded = new byte[fields.length][];
    int size = 4 + 4 * fields.length;
    for (int i = 0; i < fields.length; i++) {
      if (fields[i] == null) continue;
      encoded[i] = fields[i] instanceof byte[] ? (byte[]) fields[i] : fields[i].toString().getBytes(UTF_8);
      size += encoded[i].length;
    }
    try {
      out.writeInt(size);
      out.writeInt(fields.length);
      for (byte[] field : encoded) {
        out.writeInt(field == null ? -1 : field.length);
        if (field != null) out.write(field);
      }
      out.flush();
    } catch (IOException adapterIsGone) {
      onBroken.run();
    }
  }
}
