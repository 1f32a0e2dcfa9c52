package xsltdap;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.style.StylesheetPackage;
import net.sf.saxon.trans.XsltController;

/**
 * A snapshot of the global variables that a run and its passes have computed. Restoring it makes Saxon forget those
 * that inspections have computed since.
 */
final class Globals {
  /** Maps each of Saxon's arrays of global values to a copy of it. */
  private final Map<GroundedValue[], GroundedValue[]> saved = new IdentityHashMap<>();

  Globals(List<XsltController> controllers) {
    for (XsltController controller : controllers) {
      for (StylesheetPackage each : Packages.withUsed((StylesheetPackage) controller.getExecutable().getTopLevelPackage())) {
        GroundedValue[] values = controller.getBindery(each).getGlobalVariables();
        saved.put(values, values.clone());
      }
    }
  }

  void restore() {
    saved.forEach((values, before) -> System.arraycopy(before, 0, values, 0, values.length));
  }
}
