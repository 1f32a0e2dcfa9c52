package xsltdap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.Configuration;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.XdmFunctionItem;
import net.sf.saxon.s9api.XdmItem;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.tiny.TinyTree;
import net.sf.saxon.tree.wrapper.SpaceStrippedNode;

/** Writes values where their trees and objects are, and numbers those that it hands out. CopiedValues is the other end. */
final class NumberedValues extends Values {
  /** The roots that the call has been given whose answer is being written; see RecordedAnswers.rootsOf. */
  List<XdmNode> given = Collections.emptyList();

  private final Configuration config;
  private final List<XdmItem> items = Collections.synchronizedList(new ArrayList<>());
  private final Map<Object, Integer> numbers = new HashMap<>();

  NumberedValues(Configuration config) {
    super(() -> new Processor(config));
    this.config = config;
  }

  int count() {
    return items.size();
  }

  XdmItem item(int number) {
    return items.get(number);
  }

  /** The answer to the question "tree". {@code uri} is the one that the run loaded it by, if any. */
  Tokens tree(int number, String uri, boolean isStripped) {
    XdmNode root = (XdmNode) item(number);
    TreeInfo tree = root.getUnderlyingNode().getTreeInfo();
    Tokens out = new Tokens().add(uri, tree instanceof TinyTree, tree.getDocumentNumber(), isStripped);
    new TreeWriter(out).write(root);
    return out;
  }

  @Override
  void writeRoot(XdmNode root, Tokens out) {
    for (int i = 0; i < given.size(); i++) {
      if (!root.equals(given.get(i)) && !isSameDocument(root, given.get(i))) continue;
      out.add(-1 - i);
      return;
    }
    // For xsl:strip-space, Saxon wraps a tree that it was given, perhaps several times. The copy wraps it alike.
    NodeInfo node = root.getUnderlyingNode();
    boolean isWrapped = node instanceof SpaceStrippedNode;
    XdmNode plain = isWrapped ? new XdmNode(((SpaceStrippedNode) node).getUnderlyingNode()) : root;
    out.add(numberOf(plain, plain), isWrapped);
  }

  @Override
  XdmNode readRoot(Tokens.Reader in) throws XPathException {
    int number = in.nextInt();
    return number >= 0 ? (XdmNode) item(number) : TreeReader.read(new Tokens.Reader(in.next()), config);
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

  /** A function can keep a node from a run that has since been replaced, whose documents had the same numbers. */
  private static boolean isSameDocument(XdmNode one, XdmNode other) {
    return one.getNodeKind() == XdmNodeKind.DOCUMENT && other.getNodeKind() == XdmNodeKind.DOCUMENT
        && one.getUnderlyingNode().getTreeInfo().getDocumentNumber() == other.getUnderlyingNode().getTreeInfo().getDocumentNumber();
  }

  private int numberOf(Object key, XdmItem item) {
    return numbers.computeIfAbsent(key, unknown -> {
      items.add(item);
      return items.size() - 1;
    });
  }
}
