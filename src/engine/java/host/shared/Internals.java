package xsltdap;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.DocumentPool;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.tree.util.DocumentNumberAllocator;

/** Reads what Saxon has no getter for, or only one that would change it. */
final class Internals {
  private static final Map<String, Field> FIELDS = new ConcurrentHashMap<>();

  @SuppressWarnings("unchecked")
  static <T> T get(Object object, Class<?> owner, String name) {
    try {
      Field field = FIELDS.get(name);
      if (field == null) {
        field = owner.getDeclaredField(name);
        field.setAccessible(true);
        FIELDS.put(name, field);
      }
      return (T) field.get(object);
    } catch (ReflectiveOperationException unknownVersion) {
      throw new IllegalStateException("this version of Saxon has no " + owner.getSimpleName() + "." + name);
    }
  }

  /** The number that the next tree will get, which shows in generated ids. */
  static long nextDocumentNumber(Configuration config) {
    try {
      return Internals.<Long>get(config.getDocumentNumberAllocator(), DocumentNumberAllocator.class, "nextDocumentNumber");
    } catch (IllegalStateException unknownVersion) {
      // This runs inside the build's own transformation, which must never fail for our sake.
      return 0;
    }
  }

  static Map<String, TreeInfo> documentsIn(DocumentPool pool) {
    Map<String, TreeInfo> documents = new HashMap<>();
    synchronized (pool) {
      Map<Object, TreeInfo> byKey = get(pool, DocumentPool.class, "documentNameMap");
      byKey.forEach((key, tree) -> documents.put(key.toString(), tree));
    }
    return documents;
  }

  static boolean isUnavailableIn(DocumentPool pool, String uri) {
    Set<Object> keys = get(pool, DocumentPool.class, "unavailableDocuments");
    return Arrays.stream(keys.toArray()).anyMatch(key -> key.toString().equals(uri));
  }

  /** Throws a checked exception that the caller need not declare, as Saxon's versions differ in what they declare. */
  @SuppressWarnings("unchecked")
  static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
