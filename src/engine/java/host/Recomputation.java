package xsltdap;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import net.sf.saxon.expr.Binding;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.ComponentBinding;
import net.sf.saxon.expr.ComponentInvocation;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.LetExpression;
import net.sf.saxon.expr.LocalVariableReference;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.XPathContextMajor;
import net.sf.saxon.expr.instruct.LocalParam;
import net.sf.saxon.expr.instruct.SlotManager;
import net.sf.saxon.expr.instruct.UserFunctionParameter;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.iter.ManualIterator;

/** A copy of a variable's expression that can be evaluated apart from the run, for when the run holds no value. */
final class Recomputation {
  private final Expression body;
  private final SlotManager slots = new SlotManager();
  /** The variables that the expression uses but does not declare. Their slots count from firstSlot. */
  private final List<Binding> free = new ArrayList<>();
  private int firstSlot;

  Recomputation(LetExpression declaration, Component component) {
    Set<Object> inside = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Expression> parts = partsOf(declaration.getSequence(), new ArrayList<>());
    inside.addAll(parts);
    for (Expression part : parts) {
      // The parameters of xsl:iterate keep their slots.
      if (part instanceof LocalParam) firstSlot = Math.max(firstSlot, ((LocalParam) part).getLocalSlotNumber() + 1);
      Binding binding = part instanceof LocalVariableReference ? ((LocalVariableReference) part).getBinding() : null;
      if (binding != null && inside.add(binding)) free.add(binding);
    }
    RebindingMap rebindings = new RebindingMap();
    for (int i = 0; i < free.size(); i++) {
      UserFunctionParameter param = new UserFunctionParameter();
      param.setVariableQName(free.get(i).getVariableQName());
      param.setRequiredType(free.get(i).getRequiredType());
      param.setSlotNumber(firstSlot + i);
      rebindings.put(free.get(i), param);
    }
    body = declaration.getSequence().copy(rebindings);
    slots.setNumberOfVariables(firstSlot + free.size());
    slots.setNumberOfVariables(ExpressionTool.allocateSlots(body, firstSlot + free.size(), slots));
    for (Expression part : partsOf(body, new ArrayList<>())) {
      if (part instanceof ComponentInvocation) bind((ComponentInvocation) part, component);
    }
  }

  List<Item> compute(Variable variable, Peek peek) throws XPathException {
    Sequence[] frame = new Sequence[slots.getNumberOfVariables()];
    for (int i = 0; i < free.size(); i++) frame[firstSlot + i] = valueOf(free.get(i), variable, peek);
    XPathContextMajor context = peek.apartFrom(variable.context);
    context.setCurrentComponent(variable.component);
    context.setStackFrame(slots, frame);
    if (variable.item == null) return peek.compute(Computation.of(body), context);
    if ((body.getDependencies() & StaticProperty.DEPENDS_ON_LAST) == 0) {
      context.setCurrentIterator(new ManualIterator(variable.item, variable.position));
    } else {
      peek.readAhead(context);
    }
    return peek.compute(Computation.of(body), context);
  }

  private static Sequence valueOf(Binding binding, Variable user, Peek peek) {
    if (binding.getVariableQName().getURI().equals(Pause.DBG)) return user.outer.asItem();
    Object value = user.outer.find(binding.getVariableQName());
    // A variable that no layer holds is one that the optimiser made, and is recomputed too.
    return peek.standIn(value == null && binding instanceof LetExpression ? user.sibling((LetExpression) binding) : value);
  }

  private static void bind(ComponentInvocation call, Component caller) {
    SymbolicName name = call.getSymbolicName();
    if (name == null || call.getBindingSlot() >= 0) return;
    call.setBindingSlot(caller.getComponentBindings().size());
    caller.getComponentBindings().add(new ComponentBinding(name, caller.getContainingPackage().getComponent(name)));
  }

  private static List<Expression> partsOf(Expression expression, List<Expression> parts) {
    parts.add(expression);
    for (Operand operand : expression.operands()) partsOf(operand.getChildExpression(), parts);
    return parts;
  }
}
