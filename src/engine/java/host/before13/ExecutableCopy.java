package xsltdap;

import net.sf.saxon.s9api.XsltExecutable;

/** An executable with the code of another, as a base for overriding its methods. This is for Saxon 10 to 12. */
class ExecutableCopy extends XsltExecutable {
  ExecutableCopy(XsltExecutable original) {
    super(original.getProcessor(), original.getUnderlyingCompiledStylesheet());
  }
}
