package xsltdap;

import net.sf.saxon.expr.instruct.GlobalContextRequirement;
import net.sf.saxon.expr.parser.Optionality;
import net.sf.saxon.s9api.XsltExecutable;

/** Reads a stylesheet's {@code xsl:global-context-item}. This is for Saxon 13 and later. */
final class GlobalItem {
  private GlobalItem() {}

  static boolean isRefusedBy(XsltExecutable executable) {
    GlobalContextRequirement requirement = executable.getUnderlyingCompiledStylesheet().getGlobalContextRequirement();
    return requirement != null && requirement.getContextValueOptionality() == Optionality.PROHIBITED;
  }
}
