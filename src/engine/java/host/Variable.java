package xsltdap;

import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.om.FocusIterator;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;

/** An xsl:variable in a layer: the value that the run holds, and the context for computing it apart from the run. */
final class Variable {
  final LetExpression declaration;
  /** Whether the variable is a temporary tree. Saxon keeps only the text of one whose nodes are never used. */
  final boolean isTree;
  final Layer outer;
  final XPathContext context;
  /** Kept apart from the context, because a tail call reuses the context for another function. */
  final Component component;
  /** The run's value, which may be lazy. Null if Saxon has inlined the variable or dropped it. */
  final Sequence held;
  final Item item;
  final int position;

  Variable(LetExpression declaration, boolean isTree, Layer outer, XPathContext context) {
    this.declaration = declaration;
    this.isTree = isTree;
    this.outer = outer;
    this.context = context;
    component = context.getCurrentComponent();
    int slot = declaration.getLocalSlotNumber();
    held = slot < 0 ? null : context.evaluateLocalVariable(slot);
    FocusIterator focus = context.getCurrentIterator();
    item = focus == null ? null : focus.current();
    position = focus == null ? 0 : focus.position();
  }

  private Variable(LetExpression declaration, Variable like) {
    this.declaration = declaration;
    isTree = false;
    outer = like.outer;
    context = like.context;
    component = like.component;
    held = null;
    item = like.item;
    position = like.position;
  }

  /** Makes a Variable with this one's context, for another declaration that is in scope here but has no layer. */
  Variable sibling(LetExpression other) {
    return new Variable(other, this);
  }
}
