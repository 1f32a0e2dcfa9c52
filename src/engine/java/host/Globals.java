package xsltdap;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import net.sf.saxon.expr.PackageData;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.trans.XsltController;

/** The global variables that some runs have computed so far. Restoring them makes Saxon forget any computed since. */
final class Globals {
  /** From each array that Saxon holds to a copy of it. */
  private final Map<GroundedValue[], GroundedValue[]> saved = new IdentityHashMap<>();

  Globals(List<XsltController> controllers) {
    for (XsltController controller : controllers) {
      PackageData stylesheet = controller.getExecutable().getTopLevelPackage();
      GroundedValue[] values = controller.getBindery(stylesheet).getGlobalVariables();
      saved.put(values, values.clone());
    }
  }

  void restore() {
    saved.forEach((values, before) -> System.arraycopy(before, 0, values, 0, values.length));
  }
}
