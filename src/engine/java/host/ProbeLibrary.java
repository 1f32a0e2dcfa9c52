package xsltdap;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.functions.FunctionLibrary;
import net.sf.saxon.functions.registry.XSLT30FunctionSet;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.SymbolicName;

/**
 * A function library that makes a probe's expression as soon as its XPath is parsed. An extension function would get
 * its type only after Saxon has decided which variables need a tree. The library is a dynamic proxy, because the
 * interface differs between Saxon's versions.
 */
final class ProbeLibrary implements InvocationHandler {
  private static final StructuredQName PROBE = new StructuredQName("host", HostFunctions.NAMESPACE, "xsltDapProbe");

  static FunctionLibrary create() {
    Class<?>[] interfaces = {FunctionLibrary.class};
    return (FunctionLibrary) Proxy.newProxyInstance(FunctionLibrary.class.getClassLoader(), interfaces, new ProbeLibrary());
  }

  @Override
  public Object invoke(Object library, Method method, Object[] args) throws Throwable {
    if (method.getDeclaringClass() == Object.class) return method.invoke(this, args);
    Pause pause = Job.current().pause;
    if (pause.isParsingRequest() && args != null && args[0] instanceof SymbolicName && !isProbe(args[0])) {
      // xsl:evaluate hides document() and the other functions that XSLT adds, but an expression at a stop may use them.
      return invokeOn(XSLT30FunctionSet.getInstance(), method, args);
    }
    switch (method.getName()) {
      case "bind":
        return isProbe(args[0]) ? new ProbeExpression(pause, (Expression[]) args[1]) : null;
      case "isAvailable":
        return false;
      case "copy":
        return library;
      default:
        return null;
    }
  }

  private static boolean isProbe(Object name) {
    return ((SymbolicName) name).getComponentName().equals(PROBE);
  }

  private static Object invokeOn(FunctionLibrary library, Method method, Object[] args) throws Throwable {
    try {
      return method.invoke(library, args);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }
}
