package xsltdap;

import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.Destination;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.trans.Mode;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;

/** Starts a copy as its original was started. It reads the answer to the question "start". */
final class CopiedStart {
  final String outputUri;
  final boolean isRaw;

  private final Job job;
  private final Xslt30Transformer transformer;
  private final Tokens.Reader in;
  private final String kind;
  private final String function;

  CopiedStart(Job job, Xslt30Transformer transformer) {
    this.job = job;
    this.transformer = transformer;
    in = job.inputs.ask("start");
    kind = in.next();
    function = in.next();
    outputUri = in.next();
    // The clock comes with the setup, as :diff runs a copy at another time.
    in.next();
    isRaw = in.nextBoolean();
  }

  /** The template and the mode come from the adapter, as a side run starts with its own. */
  void run(String template, String mode, Destination destination) throws SaxonApiException, XPathException {
    XsltController controller = transformer.getUnderlyingController();
    CopiedValues values = job.inputs.values;
    controller.setAssertionsEnabled(in.nextBoolean());
    controller.setStripSourceTrees(in.nextBoolean());
    job.documents.restartAt(in.nextLong());

    XdmValue context = values.read(in);
    if (context.size() > 0) transformer.setGlobalContextItem(context.itemAt(0), true);
    XdmValue[] arguments = new XdmValue[in.nextInt()];
    for (int i = 0; i < arguments.length; i++) arguments[i] = values.read(in);
    Map<QName, XdmValue> globals = params();
    // The values of static parameters are in the modules already.
    globals.keySet().removeIf(param -> isStatic(controller, param));
    transformer.setStylesheetParameters(globals);
    transformer.setInitialTemplateParameters(params(), false);
    transformer.setInitialTemplateParameters(params(), true);
    if (mode != null) controller.setInitialMode(mode.equals("#unnamed") ? Mode.UNNAMED_MODE_NAME : StructuredQName.fromEQName(mode));

    XdmValue source = kind.equals("selection") && arguments[0].size() > 0 ? arguments[0] : context;
    if (source.size() > 0 && source.itemAt(0) instanceof XdmNode) register(((XdmNode) source.itemAt(0)).getRoot(), in.next());
    if (kind.equals("selection")) transformer.applyTemplates(arguments[0], destination);
    else if (kind.equals("template")) transformer.callTemplate(QName.fromEQName(template), destination);
    else transformer.callFunction(QName.fromEQName(function), arguments, destination);
  }

  private void register(XdmNode source, String uri) throws XPathException {
    job.pause.keep("source", source.getUnderlyingNode());
    if (uri != null) transformer.getUnderlyingController().getDocumentPool().add(source.getUnderlyingNode().getTreeInfo(), uri);
  }

  private static boolean isStatic(XsltController controller, QName name) {
    var declaration = controller.getExecutable().getGlobalParameter(name.getStructuredQName());
    return declaration != null && declaration.isStatic();
  }

  private Map<QName, XdmValue> params() throws XPathException {
    Map<QName, XdmValue> params = new HashMap<>();
    for (int count = in.nextInt(); count > 0; count--) {
      params.put(QName.fromEQName(in.next()), job.inputs.values.read(new Tokens.Reader(in.next())));
    }
    return params;
  }
}
