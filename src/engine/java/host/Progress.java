package xsltdap;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.MemoSequence;
import net.sf.saxon.value.Closure;
import net.sf.saxon.value.MemoClosure;
import net.sf.saxon.value.SingletonClosure;

/** How far the run has read a lazy value. Saxon's public methods would read further, so this uses reflection. */
final class Progress {
  final List<Item> items = new ArrayList<>();
  boolean isComplete;

  Progress(Closure closure) {
    if (closure instanceof SingletonClosure) {
      isComplete = (Boolean) field(SingletonClosure.class, "built", closure);
      Item item = (Item) field(SingletonClosure.class, "value", closure);
      if (item != null) items.add(item);
      return;
    }
    Object sequence = closure instanceof MemoClosure ? field(MemoClosure.class, "sequence", closure) : null;
    if (sequence instanceof GroundedValue) {
      isComplete = true;
      for (Item item : ((GroundedValue) sequence).asIterable()) items.add(item);
    } else if (sequence instanceof MemoSequence) {
      Item[] reservoir = (Item[]) field(MemoSequence.class, "reservoir", sequence);
      int used = (Integer) field(MemoSequence.class, "used", sequence);
      if (reservoir != null) items.addAll(Arrays.asList(reservoir).subList(0, used));
      String state = field(MemoSequence.class, "state", sequence).toString();
      boolean isSingle = Computation.of(closure).givesOneItemAtMost;
      isComplete = state.equals("ALL_READ") || state.equals("EMPTY") || (isSingle && used == 1);
    }
  }

  static Object field(Class<?> owner, String name, Object object) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(object);
    } catch (ReflectiveOperationException unknownVersion) {
      throw new Muted.NotEvaluated("this version of Saxon does not tell how far it has come");
    }
  }
}
