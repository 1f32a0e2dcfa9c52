package xsltdap;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;

/** Uses parts of Saxon that are private, or whose signatures differ between its versions. A call throws what Saxon throws. */
final class Reflection {
  private interface Use {
    Object run() throws ReflectiveOperationException;
  }

  static Object call(Object target, Class<?> owner, String name, Object... args) {
    Method method = Arrays.stream(owner.getMethods()).filter(each -> each.getName().equals(name)).findFirst().orElseThrow();
    return unwrapped(() -> method.invoke(target, args));
  }

  static Object construct(String className, Object... args) {
    return unwrapped(() -> {
      Constructor<?> constructor = Class.forName(className).getDeclaredConstructors()[0];
      constructor.setAccessible(true);
      return constructor.newInstance(args);
    });
  }

  static void set(Object target, String name, Object value) {
    unwrapped(() -> {
      Field field = target.getClass().getDeclaredField(name);
      field.setAccessible(true);
      field.set(target, value);
      return null;
    });
  }

  /** The value of a getter that gives an Optional in some versions, and the value or null in others. */
  static Object orNull(Object value) {
    return value instanceof Optional ? ((Optional<?>) value).orElse(null) : value;
  }

  private static Object unwrapped(Use use) {
    try {
      return use.run();
    } catch (InvocationTargetException thrown) {
      throw Internals.<RuntimeException>rethrow(thrown.getCause());
    } catch (ReflectiveOperationException unknownVersion) {
      throw new IllegalStateException("This version of Saxon is not supported: " + unknownVersion);
    }
  }
}
