package xsltdap;

import java.util.ArrayList;
import java.util.List;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.LazySequence;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;

/**
 * How far an argument or a result of an extension function has been read. A lazy one is never read further than the
 * build reads it, as computing it can fail or have effects.
 */
final class Reading {
  /** Stands for the count of a sequence that was read to its end. */
  static final int ALL = -1;

  int count;
  long hash;
  /** For a result, its items. For an argument, null. */
  final List<Item> items;
  Throwable failure;

  Reading(boolean keepsItems) {
    items = keepsItems ? new ArrayList<>(1) : null;
  }

  /** Returns the sequence to use in place of the given one. */
  Sequence watch(Sequence sequence) {
    if (sequence instanceof GroundedValue) {
      GroundedValue value = (GroundedValue) sequence;
      for (int i = 0, length = value.getLength(); i < length; i++) note(value.itemAt(i));
      count = ALL;
      return sequence;
    }
    if (sequence == null) return null;
    return new LazySequence(new SequenceIterator() {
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
    });
  }

  private void note(Item item) {
    count++;
    if (items == null) hash = Fingerprint.with(hash, item);
    else items.add(item);
  }
}
