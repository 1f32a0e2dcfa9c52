package xsltdap;

import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.util.Base64;
import java.util.Map;

/** The bytes or characters that have passed through a stream. It gives up before it could exhaust the build's memory. */
final class Kept {
  static final long LIMIT = Math.min(128L << 20, Runtime.getRuntime().maxMemory() / 32);
  static final String TOO_LARGE = "the build's JVM had too little memory to keep its documents";

  private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private StringBuilder text = new StringBuilder();

  boolean isEmpty() {
    return bytes != null && bytes.size() == 0 && text.length() == 0;
  }

  Map<String, Object> putIn(Map<String, Object> document) throws IOException {
    if (bytes == null) throw new IOException(TOO_LARGE);
    if (bytes.size() == 0) document.put("text", text.toString());
    else document.put("base64", Base64.getEncoder().encodeToString(bytes.toByteArray()));
    return document;
  }

  InputStream from(InputStream given) {
    return given == null ? null : new FilterInputStream(given) {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] buffer, int start, int length) throws IOException {
        int count = in.read(buffer, start, length);
        if (hasRoomFor(count)) bytes.write(buffer, start, count);
        return count;
      }

      @Override
      public boolean markSupported() {
        return false;
      }
    };
  }

  Reader from(Reader given) {
    return given == null ? null : new FilterReader(given) {
      @Override
      public int read() throws IOException {
        char[] one = new char[1];
        return read(one, 0, 1) < 0 ? -1 : one[0];
      }

      @Override
      public int read(char[] buffer, int start, int length) throws IOException {
        int count = in.read(buffer, start, length);
        if (hasRoomFor(count)) text.append(buffer, start, count);
        return count;
      }

      @Override
      public boolean markSupported() {
        return false;
      }
    };
  }

  OutputStream to(OutputStream given) {
    return given == null ? null : new OutputStream() {
      @Override
      public void write(int one) throws IOException {
        given.write(one);
        if (hasRoomFor(1)) bytes.write(one);
      }

      @Override
      public void write(byte[] buffer, int start, int count) throws IOException {
        given.write(buffer, start, count);
        if (hasRoomFor(count)) bytes.write(buffer, start, count);
      }

      @Override
      public void flush() throws IOException {
        given.flush();
      }

      @Override
      public void close() throws IOException {
        given.close();
      }
    };
  }

  Writer to(Writer given) {
    return given == null ? null : new Writer() {
      @Override
      public void write(char[] buffer, int start, int count) throws IOException {
        given.write(buffer, start, count);
        if (hasRoomFor(count)) text.append(buffer, start, count);
      }

      @Override
      public void flush() throws IOException {
        given.flush();
      }

      @Override
      public void close() throws IOException {
        given.close();
      }
    };
  }

  private boolean hasRoomFor(int count) {
    if (bytes != null && bytes.size() + text.length() + (long) count > LIMIT) {
      bytes = null;
      text = null;
    }
    return bytes != null && count > 0;
  }
}
