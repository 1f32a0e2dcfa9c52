package xsltdap;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.SequenceType;

/** Calls a Java method by reflection, as Xalan does. The first argument names it; see dialects/extensions/java-methods.ts. */
final class JavaMethods extends ExtensionFunctionDefinition {
  private static final int MOST_ARGUMENTS = 20;

  @Override
  public StructuredQName getFunctionQName() {
    return new StructuredQName("", "urn:xslt-dap-java", "call-method");
  }

  @Override
  public int getMinimumNumberOfArguments() {
    return 1;
  }

  @Override
  public int getMaximumNumberOfArguments() {
    return MOST_ARGUMENTS;
  }

  @Override
  public SequenceType[] getArgumentTypes() {
    SequenceType[] types = new SequenceType[MOST_ARGUMENTS];
    Arrays.fill(types, SequenceType.ANY_SEQUENCE);
    return types;
  }

  @Override
  public SequenceType getResultType(SequenceType[] arguments) {
    return SequenceType.ANY_SEQUENCE;
  }

  @Override
  public boolean hasSideEffects() {
    return true;
  }

  @Override
  public ExtensionFunctionCall makeCallExpression() {
    return new ExtensionFunctionCall() {
      @Override
      public Sequence call(XPathContext context, Sequence[] given) throws XPathException {
        String name = given[0].head().getStringValue();
        List<MethodValue> arguments = new ArrayList<>();
        for (int i = 1; i < given.length; i++) arguments.add(new MethodValue(XdmValue.wrap(given[i].materialize())));
        try {
          return MethodValue.fromJava(invoke(name, arguments)).getUnderlyingValue();
        } catch (ClassNotFoundException missing) {
          throw new XPathException("The class " + missing.getMessage() + " is not on the \"classpath\"", "XTDE1425");
        } catch (InvocationTargetException thrown) {
          throw new XPathException("The Java method " + name + " has thrown " + thrown.getCause(), "XTDE1420");
        } catch (ReflectiveOperationException | SaxonApiException | LinkageError failed) {
          throw new XPathException("The Java method " + name + " cannot be called: " + failed.getMessage(), "XTDE1425");
        }
      }
    };
  }

  /** Without a class, or with only a package, the method is one of the first argument. */
  private static Object invoke(String fullName, List<MethodValue> arguments) throws ReflectiveOperationException {
    int dot = fullName.lastIndexOf('.');
    String name = Pattern.compile("-(.)").matcher(fullName.substring(dot + 1)).replaceAll(dash -> dash.group(1).toUpperCase());
    String owner = fullName.substring(0, Math.max(dot, 0));
    boolean isOfValue = !arguments.isEmpty() && owner.matches("([a-z][\\w]*\\.?)*");
    Class<?> type = isOfValue ? arguments.get(0).javaClass() : Class.forName(owner);
    Executable best = candidates(type, name).stream()
        .filter(each -> costOf(each, arguments) >= 0)
        .min(Comparator.<Executable>comparingInt(each -> costOf(each, arguments)).thenComparing(Executable::toString))
        .orElseThrow(() -> new NoSuchMethodException("no public method of that name takes these " + arguments.size() + " arguments"));
    List<Class<?>> types = parametersOf(best);
    Object[] values = new Object[types.size()];
    for (int i = 0; i < values.length; i++) values[i] = arguments.get(i).as(types.get(i));
    if (best instanceof Constructor) return ((Constructor<?>) best).newInstance(values);
    if (!isOfInstance(best)) return ((Method) best).invoke(null, values);
    return ((Method) best).invoke(values[0], Arrays.copyOfRange(values, 1, values.length));
  }

  /** A class that is not public, such as that of an iterator, can be called only through its supertypes. */
  private static List<Executable> candidates(Class<?> type, String name) {
    List<Executable> found = new ArrayList<>();
    if (name.equals("new")) found.addAll(List.of(type.getConstructors()));
    else if (Modifier.isPublic(type.getModifiers()) && type.getModule().isExported(type.getPackageName())) {
      for (Method method : type.getMethods()) if (method.getName().equals(name)) found.add(method);
    } else {
      for (Class<?> each : type.getInterfaces()) found.addAll(candidates(each, name));
      if (type.getSuperclass() != null) found.addAll(candidates(type.getSuperclass(), name));
    }
    return found;
  }

  /** How far the arguments are from the parameters, or -1 if they do not fit. */
  private static int costOf(Executable method, List<MethodValue> arguments) {
    List<Class<?>> types = parametersOf(method);
    if (types.size() != arguments.size()) return -1;
    int total = isOfInstance(method) ? 1 : 0;
    for (int i = 0; i < types.size(); i++) {
      int cost = arguments.get(i).costAs(types.get(i));
      if (cost < 0) return -1;
      total += cost;
    }
    return total;
  }

  private static List<Class<?>> parametersOf(Executable method) {
    List<Class<?>> types = new ArrayList<>(List.of(method.getParameterTypes()));
    if (isOfInstance(method)) types.add(0, method.getDeclaringClass());
    return types;
  }

  private static boolean isOfInstance(Executable method) {
    return method instanceof Method && !Modifier.isStatic(method.getModifiers());
  }
}
