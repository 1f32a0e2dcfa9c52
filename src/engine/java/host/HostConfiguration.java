package xsltdap;

import javax.xml.transform.Source;
import net.sf.saxon.Configuration;
import net.sf.saxon.functions.FunctionLibraryList;
import net.sf.saxon.lib.ParseOptions;
import net.sf.saxon.om.TreeInfo;
import net.sf.saxon.style.Compilation;
import net.sf.saxon.style.StyleNodeFactory;
import net.sf.saxon.trans.XPathException;

/** Saxon-HE with its default settings, except that it knows probes, and asks the adapter for a collection's members too. */
final class HostConfiguration extends Configuration {
  @Override
  public void addExtensionBinders(FunctionLibraryList libraries) {
    libraries.addFunctionLibrary(ProbeLibrary.create());
  }

  @Override
  public StyleNodeFactory makeStyleNodeFactory(Compilation compilation) {
    return CatchScope.IS_NEEDED ? new CatchScope(this, compilation) : super.makeStyleNodeFactory(compilation);
  }

  @Override
  public TreeInfo buildDocumentTree(Source source, ParseOptions options) throws XPathException {
    return super.buildDocumentTree(Job.current().documents.insteadOf(source), options);
  }
}
