package xsltdap;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.type.Type;

/** Notes what the built-in rules take, as ../../saxonjs/built-in-rules.ts does. */
final class BuiltInRules {
  /** RunSetup.showsUnmatched in ../../engine.ts. */
  String shown;

  private final Link link;
  private final Gate gate;
  private final Set<String> unmatched = new HashSet<>();
  private final Set<String> leaked = new HashSet<>();
  /** By key, the latest unmatched element whose text may yet be copied. */
  private final Map<String, NodeInfo> withText = new HashMap<>();

  BuiltInRules(Link link, Gate gate) {
    this.link = link;
    this.gate = gate;
  }

  /** Returns whether the run is to show this node. */
  boolean take(NodeInfo node, String mode, boolean copiesText) {
    if (gate.isMuted || gate.takeDelegation()) return false;
    if (node.getNodeKind() == Type.ELEMENT) {
      String key = keyOf(node, mode);
      if (copiesText && !leaked.contains(node.getDisplayName()) && hasWords(node)) withText.put(key, node);
      if (!unmatched.add(key)) return false;
      link.send("unmatched", "key", key);
      return key.equals(shown);
    }
    NodeInfo parent = withText.isEmpty() || !isWords(node) ? null : (NodeInfo) node.getParent();
    if (parent != null && withText.remove(keyOf(parent, mode), parent)) {
      leaked.add(parent.getDisplayName());
      link.send("leaked", "name", parent.getDisplayName());
    }
    return false;
  }

  private static String keyOf(NodeInfo element, String mode) {
    return mode + " Q{" + element.getURI() + "}" + element.getLocalPart();
  }

  private static boolean isWords(NodeInfo node) {
    return node.getNodeKind() == Type.TEXT && !node.getStringValue().trim().isEmpty();
  }

  private static boolean hasWords(NodeInfo element) {
    for (NodeInfo child : element.children()) {
      if (isWords(child)) return true;
    }
    return false;
  }
}
