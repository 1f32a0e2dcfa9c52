package xsltdap;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.Controller;
import net.sf.saxon.expr.Component;
import net.sf.saxon.expr.XPathContextMajor;
import net.sf.saxon.expr.instruct.UserFunction;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.style.StylesheetPackage;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.XPathException;

/**
 * What a run needs to be debugged across xsl:use-package. See package-calls.ts and join-runtime.ts in src/instrument.
 */
final class Packages {
  private final Gate gate;
  /** By function, the records of calls that have begun but not entered it yet. Inspections have separate stacks. */
  private final Map<String, Deque<Item>> records = new HashMap<>();

  Packages(Gate gate) {
    this.gate = gate;
  }

  /** A package and all that it uses, directly or not. */
  static List<StylesheetPackage> withUsed(StylesheetPackage top) {
    List<StylesheetPackage> all = new ArrayList<>(List.of(top));
    for (int i = 0; i < all.size(); i++) {
      for (StylesheetPackage used : all.get(i).getUsedPackages()) {
        if (!all.contains(used)) all.add(used);
      }
    }
    return all;
  }

  /**
   * Calls dbg:packageN() as it is linked for the given code, so that it has the overrides which that code sees. Code
   * does not always see them all: Saxon runs xsl:original, and whatever that calls, without any.
   */
  static Sequence stylesheetOf(String number, Component code, Controller controller) throws XPathException {
    StylesheetPackage linker = code.getContainingPackage();
    SymbolicName name = new SymbolicName.F(new StructuredQName("dbg", Pause.DBG, "package" + number), 0);
    Component component = linker.getComponent(name) == null ? hidden(linker, name) : linker.getComponent(name);
    UserFunction function = (UserFunction) component.getActor();
    XPathContextMajor context = function.makeNewContext(controller.newXPathContext(), null);
    context.setCurrentComponent(component);
    return function.call(context, new Sequence[0]).materialize();
  }

  Deque<Item> recordsFor(String function) {
    return records.computeIfAbsent(gate.isMuted + function, key -> new ArrayDeque<>());
  }

  /** Finds a private component of a used package by reflection, because Saxon has no public way to it. */
  private static Component hidden(StylesheetPackage linker, SymbolicName name) {
    try {
      Field field = StylesheetPackage.class.getDeclaredField("hiddenComponents");
      field.setAccessible(true);
      for (Object each : (Iterable<?>) field.get(linker)) {
        if (name.equals(((Component) each).getActor().getSymbolicName())) return (Component) each;
      }
    } catch (ReflectiveOperationException unknownVersion) {
      throw new Muted.NotEvaluated("this version of Saxon does not show the inside of a used package");
    }
    throw new Muted.NotEvaluated("it is in a version of the package that the stylesheet does not use");
  }
}
