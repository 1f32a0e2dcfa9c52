package xsltdap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import net.sf.saxon.om.NamespaceMap;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;

/**
 * Writes a tree as tokens, with what XML text would lose: IDs, unparsed entities and the base URIs of entities. After
 * the root's kind, system id and unparsed entities, each event starts with a letter. TreeReader reads them.
 */
final class TreeWriter {
  private final Tokens out;
  private final Deque<NamespaceMap> scopes = new ArrayDeque<>();

  TreeWriter(Tokens out) {
    this.out = out;
    scopes.push(NamespaceMap.emptyMap());
  }

  void write(XdmNode root) {
    NodeInfo info = root.getUnderlyingNode();
    TreeInfo tree = info.getTreeInfo();
    List<String> entities = new ArrayList<>();
    tree.getUnparsedEntityNames().forEachRemaining(entities::add);
    out.add(root.getNodeKind(), info.getSystemId(), entities.size());
    for (String name : entities) out.add(name, tree.getUnparsedEntity(name)[0], tree.getUnparsedEntity(name)[1]);

    // The walk keeps its own stack, because a document can be deeper than that of the build's thread.
    Deque<Iterator<XdmNode>> open = new ArrayDeque<>();
    open.push(root.axisIterator(root.getNodeKind() == XdmNodeKind.DOCUMENT ? Axis.CHILD : Axis.SELF));
    while (!open.isEmpty()) {
      if (open.peek().hasNext()) {
        XdmNode node = open.peek().next();
        if (start(node)) open.push(node.axisIterator(Axis.CHILD));
      } else {
        open.pop();
        if (!open.isEmpty()) endElement();
      }
    }
  }

  /** {@code attributes} has a name, a namespace, a value and a DTD type for each. A null system id is the parent's. */
  void startElement(String name, String uri, String systemId, NamespaceMap namespaces, List<String> attributes) {
    List<Object> declared = declarations(scopes.peek(), namespaces);
    scopes.push(namespaces);
    out.add("E", name, uri, systemId, declared.size() / 2).add(declared.toArray());
    out.add(attributes.size() / 4).add(attributes.toArray());
  }

  void endElement() {
    scopes.pop();
    out.add("/");
  }

  void text(String text) {
    out.add("T", text);
  }

  /** Returns true for an element, which is then open. */
  private boolean start(XdmNode node) {
    NodeInfo info = node.getUnderlyingNode();
    switch (node.getNodeKind()) {
      case ELEMENT:
        NodeInfo parent = (NodeInfo) info.getParent();
        boolean startsEntity = parent != null && !Objects.equals(info.getSystemId(), parent.getSystemId());
        String systemId = startsEntity ? info.getSystemId() : null;
        startElement(info.getDisplayName(), info.getURI(), systemId, info.getAllNamespaces(), attributesOf(node));
        return true;
      case TEXT:
        text(node.getStringValue());
        return false;
      case COMMENT:
        out.add("C", node.getStringValue());
        return false;
      case PROCESSING_INSTRUCTION:
        out.add("P", info.getLocalPart(), node.getStringValue());
        return false;
      case ATTRIBUTE:
        startElement("holder", "", null, NamespaceMap.emptyMap(), fieldsOf(node, "CDATA"));
        endElement();
        return false;
      default:
        throw new IllegalArgumentException("a namespace node without a parent cannot be copied");
    }
  }

  private static List<String> attributesOf(XdmNode element) {
    NodeInfo info = element.getUnderlyingNode();
    List<String> fields = new ArrayList<>();
    element.axisIterator(Axis.ATTRIBUTE).forEachRemaining(attribute -> {
      // Saxon's trees index an attribute that a DTD declares as an ID, but do not mark it.
      boolean isId = info.equals(info.getTreeInfo().selectID(attribute.getStringValue(), false));
      fields.addAll(fieldsOf(attribute, isId ? "ID" : attribute.getUnderlyingNode().isIdref() ? "IDREFS" : "CDATA"));
    });
    return fields;
  }

  private static List<String> fieldsOf(XdmNode attribute, String type) {
    NodeInfo info = attribute.getUnderlyingNode();
    return Arrays.asList(info.getDisplayName(), info.getURI(), attribute.getStringValue(), type);
  }

  /** The prefix and the URI of each binding that is new in {@code inner}. */
  private static List<Object> declarations(NamespaceMap outer, NamespaceMap inner) {
    List<Object> declared = new ArrayList<>();
    if (inner == outer) return declared;
    List<String> outerPrefixes = Arrays.asList(outer.getPrefixArray());
    List<String> prefixes = Arrays.asList(inner.getPrefixArray());
    Object[] outerUris = outer.getURIsAsArray();
    Object[] uris = inner.getURIsAsArray();
    for (int i = 0; i < uris.length; i++) {
      int before = outerPrefixes.indexOf(prefixes.get(i));
      if (before < 0 || !outerUris[before].equals(uris[i])) declared.addAll(Arrays.asList(prefixes.get(i), uris[i]));
    }
    for (String prefix : outerPrefixes) {
      if (!prefixes.contains(prefix)) declared.addAll(Arrays.asList(prefix, ""));
    }
    return declared;
  }
}
