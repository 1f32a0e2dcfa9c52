package xsltdap;

import net.sf.saxon.Configuration;
import net.sf.saxon.Version;
import net.sf.saxon.om.StandardNames;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.style.Compilation;
import net.sf.saxon.style.SourceBinding;
import net.sf.saxon.style.StyleElement;
import net.sf.saxon.style.StyleNodeFactory;
import net.sf.saxon.style.XSLCatch;
import net.sf.saxon.tree.linked.NodeImpl;

/**
 * Saxon 12.0 finds no local variable from the select attribute of xsl:catch. This factory lets a probe there find its
 * layer. The user's own variables stay hidden, as in plain Saxon.
 */
final class CatchScope extends StyleNodeFactory {
  static final boolean IS_NEEDED = Version.getProductVersion().equals("12.0");

  private static final class Catch extends XSLCatch {
    /** Overrides a method of Saxon 12.0. Later versions give it another signature, hence the reflection. */
    public SourceBinding bindLocalVariable(StructuredQName name) {
      if (!name.getURI().equals(Pause.DBG)) return null;
      try {
        return (SourceBinding) StyleElement.class.getMethod("bindLocalVariable", StructuredQName.class).invoke(getParent(), name);
      } catch (ReflectiveOperationException unknownVersion) {
        throw new IllegalStateException("This version of Saxon is not supported: " + unknownVersion);
      }
    }
  }

  CatchScope(Configuration config, Compilation compilation) {
    super(config, compilation);
  }

  @Override
  protected StyleElement makeXSLElement(int name, NodeImpl parent) {
    return name == StandardNames.XSL_CATCH ? new Catch() : super.makeXSLElement(name, parent);
  }
}
