package xsltdap;

import net.sf.saxon.s9api.XsltExecutable;

/** An executable with the code of another, as a base for overriding its methods. This is for Saxon 13 and later. */
class ExecutableCopy extends XsltExecutable {
  ExecutableCopy(XsltExecutable original) {
    super(original.getProcessor(), original.getUnderlyingCompiledStylesheet(), original.getXsltVersion());
  }
}
