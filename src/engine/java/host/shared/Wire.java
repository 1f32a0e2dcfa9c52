package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Messages on a pair of pipes. ../../wire.ts describes the format. The agent shares it, so it is Java 8. */
final class Wire {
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
  String[] read() throws IOException {
    try {
      in.readInt();
      String[] fields = new String[in.readInt()];
      for (int i = 0; i < fields.length; i++) {
        int length = in.readInt();
        if (length < 0) continue;
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        fields[i] = new String(bytes, UTF_8);
      }
      return fields;
    } catch (EOFException end) {
      return null;
    }
  }

  /** Writes one message. A field is null, a byte array, or any object, which is sent as its toString(). */
  synchronized void write(Object... fields) {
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
