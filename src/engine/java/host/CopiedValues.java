package xsltdap;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.sf.saxon.functions.CallableFunction;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.SpaceStrippingRule;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.s9api.XdmItem;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.wrapper.SpaceStrippedDocument;
import net.sf.saxon.tree.wrapper.SpaceStrippedNode;
import net.sf.saxon.type.SpecificFunctionType;
import net.sf.saxon.value.ObjectValue;
import net.sf.saxon.value.SequenceType;

/** Reads the values that NumberedValues writes. It fetches each tree when that is first named. */
final class CopiedValues extends Values {
  /** Stands in for one of the build's Java objects. */
  private static final class Remote {
    private final String text;

    Remote(String text) {
      this.text = text;
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** The main stylesheet's xsl:strip-space. It is set when the run starts. */
  SpaceStrippingRule stripping;

  /** The roots that the call has been given whose answer is being read. */
  Supplier<List<XdmNode>> given;

  private final Job job;
  private final Map<Integer, XdmItem> items = new HashMap<>();
  private final Map<Object, Integer> numbers = new HashMap<>();
  private final Map<TreeInfo, SpaceStrippedDocument> wrappers = new HashMap<>();

  CopiedValues(Job job) {
    super(() -> job.processor);
    this.job = job;
  }

  /** Prepares a tree of the original's document pool for doc(), which wraps it again only if the original did. */
  XdmNode asLoaded(XdmNode root) {
    NodeInfo node = root.getUnderlyingNode();
    if (node instanceof SpaceStrippedNode) return new XdmNode(((SpaceStrippedNode) node).getUnderlyingNode());
    node.getTreeInfo().setSpaceStrippingRule(stripping);
    return root;
  }

  @Override
  XdmNode readRoot(Tokens.Reader in) throws XPathException {
    int number = in.nextInt();
    if (number < 0) return given.get().get(-1 - number);
    if (!items.containsKey(number)) keep(number, job.inputs.live == null ? fetch(number) : job.inputs.live.values.item(number));
    XdmNode root = (XdmNode) items.get(number);
    if (!in.nextBoolean()) return root;
    NodeInfo node = root.getUnderlyingNode();
    return new XdmNode(wrappers.computeIfAbsent(node.getTreeInfo(), tree -> new SpaceStrippedDocument(tree, stripping)).wrap(node));
  }

  @Override
  void writeRoot(XdmNode root, Tokens out) {
    Integer number = numbers.get(root.getUnderlyingNode());
    if (number != null) out.add(number);
    else {
      Tokens tree = new Tokens();
      new TreeWriter(tree).write(root);
      out.add(-1, tree);
    }
  }

  @Override
  XdmItem readOpaque(Tokens.Reader in) {
    int number = in.nextInt();
    int arity = in.nextInt();
    String text = in.next();
    if (job.inputs.live != null) return job.inputs.live.values.item(number);
    if (!items.containsKey(number)) keep(number, (XdmItem) XdmValue.wrap(arity < 0 ? new ObjectValue<>(new Remote(text)) : standIn(arity)));
    return items.get(number);
  }

  @Override
  void writeOpaque(XdmItem item, Tokens out) {
    Integer number = numbers.get(item.getUnderlyingValue());
    if (number == null) throw job.inputs.cannot("a function of the stylesheet cannot be handed to the build");
    out.add(number);
  }

  private void keep(int number, XdmItem item) {
    items.put(number, item);
    numbers.put(item.getUnderlyingValue(), number);
  }

  private XdmNode fetch(int number) throws XPathException {
    Tokens.Reader in = job.inputs.ask("tree", number);
    // The tree's URI and its model are for the adapter.
    in.next();
    in.next();
    job.documents.forceNumber(in.nextLong());
    try {
      boolean isStripped = in.nextBoolean();
      XdmNode root = TreeReader.read(in, job.processor.getUnderlyingConfiguration());
      if (isStripped) root.getUnderlyingNode().getTreeInfo().setSpaceStrippingRule(stripping);
      return root;
    } finally {
      job.documents.forceNumber(null);
    }
  }

  private CallableFunction standIn(int arity) {
    SequenceType[] arguments = new SequenceType[arity];
    Arrays.fill(arguments, SequenceType.ANY_SEQUENCE);
    return new CallableFunction(
        new SymbolicName.F(new StructuredQName("build", Pause.DBG, "function"), arity),
        (context, args) -> {
          throw job.inputs.cannot("it calls a function item that the build supplied, which cannot be copied");
        },
        new SpecificFunctionType(arguments, SequenceType.ANY_SEQUENCE));
  }
}
