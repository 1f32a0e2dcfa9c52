package xsltdap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.XdmFunctionItem;
import net.sf.saxon.s9api.XdmItem;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.wrapper.SpaceStrippedNode;

/** The build's end of {@link Values}. It numbers the trees and objects that it hands out; CopiedValues is the other end. */
final class BuildValues extends Values {
  private final Configuration config;
  private final List<XdmItem> items = new ArrayList<>();
  private final Map<Object, Integer> numbers = new HashMap<>();

  BuildValues(Configuration config) {
    super(new Processor(config));
    this.config = config;
  }

  XdmNode root(int number) {
    return (XdmNode) items.get(number);
  }

  @Override
  void writeRoot(XdmNode root, Tokens out) {
    // For xsl:strip-space, Saxon wraps a tree that it was given, perhaps several times. The copy wraps it alike.
    NodeInfo node = root.getUnderlyingNode();
    boolean isWrapped = node instanceof SpaceStrippedNode;
    XdmNode plain = isWrapped ? new XdmNode(((SpaceStrippedNode) node).getUnderlyingNode()) : root;
    out.add(numberOf(plain, plain), isWrapped);
  }

  @Override
  XdmNode readRoot(Tokens.Reader in) throws XPathException {
    int number = in.nextInt();
    return number >= 0 ? root(number) : TreeReader.read(new Tokens.Reader(in.next()), config);
  }

  @Override
  void writeOpaque(XdmItem item, Tokens out) {
    boolean isFunction = item instanceof XdmFunctionItem;
    out.add(numberOf(item.getUnderlyingValue(), item), isFunction ? ((XdmFunctionItem) item).getArity() : -1);
    out.add(isFunction ? null : item.getStringValue());
  }

  @Override
  XdmItem readOpaque(Tokens.Reader in) {
    return items.get(in.nextInt());
  }

  private int numberOf(Object key, XdmItem item) {
    return numbers.computeIfAbsent(key, unknown -> {
      items.add(item);
      return items.size() - 1;
    });
  }
}
