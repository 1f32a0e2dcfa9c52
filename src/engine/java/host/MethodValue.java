package xsltdap;

import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import javax.xml.transform.dom.DOMSource;
import net.sf.saxon.dom.DOMNodeList;
import net.sf.saxon.dom.NodeOverNodeInfo;
import net.sf.saxon.s9api.*;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** An argument of a Java method, with Xalan's conversions. */
final class MethodValue {
  /** What each kind of value can become, the best first. */
  private static final List<Class<?>> FOR_NUMBER = List.of(double.class, Double.class, float.class, long.class, int.class,
      short.class, char.class, byte.class, boolean.class, String.class, Object.class);
  private static final List<Class<?>> FOR_STRING = List.of(String.class, CharSequence.class, Object.class, char.class,
      double.class, float.class, long.class, int.class, short.class, byte.class, boolean.class);
  private static final List<Class<?>> FOR_BOOLEAN = List.of(boolean.class, Boolean.class, Object.class, String.class);
  private static final List<Class<?>> FOR_NODES = List.of(NodeList.class, Node.class, String.class, CharSequence.class,
      Object.class, char.class, double.class, float.class, long.class, int.class, short.class, byte.class, boolean.class);

  private final XdmValue value;
  /** The Java object, string, boolean or number. It is null for nodes. */
  private final Object own;

  MethodValue(XdmValue value) {
    this.value = value;
    XdmItem first = value.size() == 0 ? null : value.itemAt(0);
    Object atomic = first instanceof XdmAtomicValue ? ((XdmAtomicValue) first).getValue() : null;
    own = first instanceof XdmExternalObject ? ((XdmExternalObject) first).getExternalObject()
        : atomic == null || atomic instanceof Number || atomic instanceof Boolean ? atomic : first.getStringValue();
  }

  Class<?> javaClass() {
    return own == null ? String.class : own.getClass();
  }

  /** The rank of the conversion to a type, or -1 if there is none. */
  int costAs(Class<?> type) {
    if (isObject()) return type == own.getClass() ? 0 : type.isInstance(own) ? 1 : type == String.class ? 2 : -1;
    return (own == null ? FOR_NODES : own instanceof Number ? FOR_NUMBER : own instanceof Boolean ? FOR_BOOLEAN : FOR_STRING).indexOf(type);
  }

  Object as(Class<?> given) {
    Class<?> type = MethodType.methodType(given).wrap().returnType();
    if (isObject()) return type == String.class ? own.toString() : own;
    if (type == NodeList.class) return new DOMNodeList(nodes());
    if (type == Node.class) return value.size() == 0 ? null : nodes().get(0);
    String text = value.size() == 0 ? "" : value.itemAt(0).getStringValue();
    if (type == Boolean.class) return own == null ? value.size() > 0 : own instanceof Number ? number(text) != 0 : own instanceof Boolean ? own : !text.isEmpty();
    if (type == Object.class && own instanceof Boolean) return own;
    if (type == Double.class || type == Object.class && own instanceof Number) return number(text);
    if (type == Float.class) return (float) number(text);
    if (type == Long.class) return (long) number(text);
    if (type == Integer.class) return (int) number(text);
    if (type == Short.class) return (short) number(text);
    if (type == Byte.class) return (byte) number(text);
    if (type == Character.class) return own instanceof Number ? (char) number(text) : text.isEmpty() ? '\0' : text.charAt(0);
    return text;
  }

  private List<Node> nodes() {
    List<Node> nodes = new ArrayList<>();
    for (XdmItem item : value) nodes.add(NodeOverNodeInfo.wrap(((XdmNode) item).getUnderlyingNode()));
    return nodes;
  }

  static XdmValue fromJava(Object result) throws SaxonApiException {
    if (result == null) return XdmEmptySequence.getInstance();
    if (result instanceof Boolean) return new XdmAtomicValue((Boolean) result);
    if (result instanceof String || result instanceof Character) return new XdmAtomicValue(result.toString());
    if (result instanceof Number && result.getClass().getPackageName().equals("java.lang")) return new XdmAtomicValue(((Number) result).doubleValue());
    if (result instanceof NodeOverNodeInfo) return XdmValue.wrap(((NodeOverNodeInfo) result).getUnderlyingNodeInfo());
    if (result instanceof Node) {
      XdmNode tree = Job.current().processor.newDocumentBuilder().build(new DOMSource((Node) result));
      return ((Node) result).getNodeType() == Node.ELEMENT_NODE ? tree.children().iterator().next() : tree;
    }
    if (!(result instanceof NodeList)) return new XdmExternalObject(result);
    List<XdmItem> nodes = new ArrayList<>();
    for (int i = 0; i < ((NodeList) result).getLength(); i++) fromJava(((NodeList) result).item(i)).forEach(nodes::add);
    return new XdmValue(nodes);
  }

  private boolean isObject() {
    return value.size() > 0 && value.itemAt(0) instanceof XdmExternalObject;
  }

  private double number(String text) {
    try {
      return own instanceof Number ? ((Number) own).doubleValue() : Double.parseDouble(text);
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }
}
