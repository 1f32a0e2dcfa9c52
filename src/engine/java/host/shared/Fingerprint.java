package xsltdap;

import java.util.Iterator;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.s9api.Axis;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmNodeKind;
import net.sf.saxon.value.AtomicValue;

/**
 * A hash of an extension function's argument that is the same in a build and in its copy. The build computes it at
 * every call, so it looks only at the top of a node. Calls with equal hashes are told apart by their order.
 */
final class Fingerprint {
  static long with(long hash, Item item) {
    if (item instanceof AtomicValue) return with(hash, item.getStringValue());
    // Looking into a streamed node would use it up.
    if (!(item instanceof NodeInfo) || ((NodeInfo) item).isStreamed()) return with(hash, "");
    XdmNode node = new XdmNode((NodeInfo) item);
    if (node.getNodeKind() == XdmNodeKind.DOCUMENT) return with(hash, "/");
    hash = with(hash, ((NodeInfo) item).getLocalPart());
    if (node.getNodeKind() != XdmNodeKind.ELEMENT) return with(hash, node.getStringValue());
    for (Iterator<XdmNode> each = node.axisIterator(Axis.ATTRIBUTE); each.hasNext(); ) {
      hash = with(hash, each.next().getStringValue());
    }
    Iterator<XdmNode> children = node.axisIterator(Axis.CHILD);
    XdmNode first = children.hasNext() ? children.next() : null;
    return first != null && first.getNodeKind() == XdmNodeKind.TEXT ? with(hash, first.getStringValue()) : hash;
  }

  /** This is the step of the hash FNV-1a. */
  private static long with(long hash, String text) {
    for (int i = 0; i <= text.length(); i++) hash = (hash ^ (i < text.length() ? text.charAt(i) : 0x10000)) * 0x100000001b3L;
    return hash;
  }
}
