package xsltdap;

import java.util.ArrayList;
import java.util.List;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.LazySequence;
import net.sf.saxon.om.MemoSequence;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.value.SequenceExtent;

/**
 * How far an argument or a result of an extension function has been read. A lazy one is never read further than the
 * build reads it, as computing it can fail or have effects.
 */
final class Reading {
  /** Stands for the count of a sequence that was read to its end. */
  static final int ALL = -1;

  /** How many items of an argument that Saxon has computed already are hashed. A long one must not slow each call. */
  private static final int HASHED = 100;

  int count;
  long hash;
  Throwable failure;
  /** With {@code whole}: what has been read of a result. Nothing is kept of an argument. */
  private final List<Item> items;
  private GroundedValue whole;

  Reading(boolean keepsItems) {
    items = keepsItems ? new ArrayList<>(0) : null;
  }

  /** Returns the sequence to use in place of the given one. */
  Sequence watch(Sequence sequence) {
    if (sequence instanceof GroundedValue) {
      GroundedValue value = (GroundedValue) sequence;
      if (items != null) whole = value;
      else {
        for (Item item; count < HASHED && (item = value.itemAt(count)) != null; ) note(item);
        if (count < HASHED) count = ALL;
      }
      return sequence;
    }
    if (sequence == null) return null;
    SequenceIterator watched = new SequenceIterator() {
      private SequenceIterator base;

      @Override
      public Item next() {
        try {
          if (base == null) base = sequence.iterate();
          Item item = base.next();
          if (item == null) count = ALL;
          else note(item);
          return item;
        } catch (Exception thrown) {
          failure = thrown;
          throw Internals.<RuntimeException>rethrow(thrown);
        }
      }

      @Override
      public void close() {
        if (base != null) base.close();
      }
    };
    // A LazySequence can be read only once, and any other kind again and again.
    return sequence instanceof LazySequence ? new LazySequence(watched) : new MemoSequence(watched);
  }

  GroundedValue value() {
    return whole == null ? SequenceExtent.makeSequenceExtent(new ArrayList<>(items)) : whole;
  }

  private void note(Item item) {
    count++;
    if (items == null) hash = Fingerprint.with(hash, item);
    else items.add(item);
  }
}
