package xsltdap;

/** The latest moments of the run, in a ring buffer with four numbers for each. */
final class Trail {
  private static final int SIZE = 4 << 16;

  private final double[] ring = new double[SIZE];
  private long written;
  private boolean keepsLast = true;

  /** Without {@code isKept}, the moment stays only until the next one. */
  void add(int probe, long depth, long tick, long offset, boolean isKept) {
    if (!keepsLast) written -= 4;
    keepsLast = isKept;
    int at = (int) (written & (SIZE - 1));
    ring[at] = probe;
    ring[at + 1] = depth;
    ring[at + 2] = tick;
    ring[at + 3] = offset;
    written += 4;
  }

  byte[] last() {
    return latest(4);
  }

  byte[] all() {
    return latest((int) Math.min(written, SIZE));
  }

  private byte[] latest(int count) {
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) numbers[i] = ring[(int) ((written - count + i) & (SIZE - 1))];
    return Numbers.pack(numbers);
  }
}
