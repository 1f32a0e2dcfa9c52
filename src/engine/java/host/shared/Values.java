package xsltdap;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.ItemTypeFactory;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmArray;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XdmItem;
import net.sf.saxon.s9api.XdmMap;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;

/** Writes and reads XDM values as tokens. A build and its copy each say how they name trees and Java's own objects. */
abstract class Values {
  private static final String XS = "http://www.w3.org/2001/XMLSchema";

  private final Supplier<Processor> processor;

  Values(Supplier<Processor> processor) {
    this.processor = processor;
  }

  abstract void writeRoot(XdmNode root, Tokens out);

  abstract XdmNode readRoot(Tokens.Reader in) throws XPathException;

  /** With readOpaque: for a Java object or a function, which stays where it is. */
  abstract void writeOpaque(XdmItem item, Tokens out);

  abstract XdmItem readOpaque(Tokens.Reader in) throws XPathException;

  final Tokens write(XdmValue value, Tokens out) {
    out.add(value.size());
    for (XdmItem item : value) {
      if (item instanceof XdmNode) writeNode((XdmNode) item, out.add("node"));
      else if (item instanceof XdmAtomicValue) writeAtomic((XdmAtomicValue) item, out);
      else if (item instanceof XdmArray) {
        out.add("array", ((XdmArray) item).arrayLength());
        for (XdmValue member : ((XdmArray) item).asList()) write(member, out);
      } else if (item instanceof XdmMap) {
        out.add("map", ((XdmMap) item).mapSize());
        for (Map.Entry<XdmAtomicValue, XdmValue> entry : ((XdmMap) item).entrySet()) {
          write(entry.getValue(), write(entry.getKey(), out));
        }
      } else writeOpaque(item, out.add("opaque"));
    }
    return out;
  }

  final XdmValue read(Tokens.Reader in) throws XPathException {
    List<XdmItem> items = new ArrayList<>();
    for (int count = in.nextInt(); count > 0; count--) items.add(readItem(in));
    return items.size() == 1 ? items.get(0) : new XdmValue(items);
  }

  private XdmItem readItem(Tokens.Reader in) throws XPathException {
    switch (in.next()) {
      case "node":
        return readNode(in);
      case "atomic":
        return readAtomic(in.next(), in.next());
      case "QName":
        return new XdmAtomicValue(new QName(in.next(), in.next()));
      case "array":
        XdmValue[] members = new XdmValue[in.nextInt()];
        for (int i = 0; i < members.length; i++) members[i] = read(in);
        return new XdmArray(members);
      case "map":
        XdmMap map = new XdmMap();
        for (int count = in.nextInt(); count > 0; count--) map = map.put((XdmAtomicValue) read(in), read(in));
        return map;
      default:
        return readOpaque(in);
    }
  }

  private static void writeAtomic(XdmAtomicValue value, Tokens out) {
    QName type = value.getTypeName();
    if (!type.getEQName().startsWith("Q{" + XS + "}")) type = value.getPrimitiveTypeName();
    if (!type.getLocalName().equals("QName")) out.add("atomic", type.getLocalName(), value.getStringValue());
    else out.add("QName", value.getQNameValue().getStructuredQName().getURI(), value.getStringValue());
  }

  private XdmItem readAtomic(String type, String text) throws XPathException {
    if (type.equals("string")) return new XdmAtomicValue(text);
    try {
      return new XdmAtomicValue(text, new ItemTypeFactory(processor.get()).getAtomicType(new QName(XS, type)));
    } catch (SaxonApiException failed) {
      throw new XPathException(failed);
    }
  }

  /** A node is its root, and the axis and the position on it of each step down. */
  private void writeNode(XdmNode node, Tokens out) {
    List<Object> steps = new ArrayList<>();
    XdmNode root = node;
    for (XdmNode parent; (parent = root.getParent()) != null; root = parent) {
      XdmNodeKind kind = root.getNodeKind();
      Axis axis = kind == XdmNodeKind.ATTRIBUTE ? Axis.ATTRIBUTE : kind == XdmNodeKind.NAMESPACE ? Axis.NAMESPACE : Axis.CHILD;
      int position = 0;
      for (Iterator<XdmNode> each = parent.axisIterator(axis); !each.next().equals(root); ) position++;
      steps.add(0, position);
      steps.add(0, axis);
    }
    writeRoot(root, out);
    out.add(steps.size() / 2).add(steps.toArray());
  }

  private XdmNode readNode(Tokens.Reader in) throws XPathException {
    XdmNode node = readRoot(in);
    for (int steps = in.nextInt(); steps > 0; steps--) {
      Iterator<XdmNode> each = node.axisIterator(Axis.valueOf(in.next()));
      for (int position = in.nextInt(); position >= 0; position--) node = each.next();
    }
    return node;
  }
}
