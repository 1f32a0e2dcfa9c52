package xsltdap;

import java.util.ArrayList;
import java.util.List;

/**
 * A list of strings in one string, in which lists, trees and values travel. Each token ends with
 * U+0000, and U+0001 escapes. src/inputs/tokens.ts reads the same format.
 */
final class Tokens {
  private static final String NULL = "\1n";

  private final StringBuilder text = new StringBuilder();

  Tokens add(Object... tokens) {
    for (Object token : tokens) {
      text.append(token == null ? NULL : token.toString().replace("\1", "\1a").replace("\0", "\1z")).append('\0');
    }
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }

  static final class Reader {
    private final String text;
    private int at;

    Reader(String text) {
      this.text = text;
    }

    boolean hasNext() {
      return at < text.length();
    }

    String next() {
      String token = text.substring(at, text.indexOf('\0', at));
      at += token.length() + 1;
      return token.equals(NULL) ? null : token.replace("\1z", "\0").replace("\1a", "\1");
    }

    List<String> rest() {
      List<String> tokens = new ArrayList<>();
      while (hasNext()) tokens.add(next());
      return tokens;
    }

    int nextInt() {
      return Integer.parseInt(next());
    }

    long nextLong() {
      return Long.parseLong(next());
    }

    boolean nextBoolean() {
      return Boolean.parseBoolean(next());
    }
  }
}
