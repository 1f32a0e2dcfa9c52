package xsltdap;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Arrays;
import javax.xml.transform.Source;
import net.sf.saxon.event.Receiver;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.s9api.Xslt30Transformer;
import net.sf.saxon.style.Compilation;
import net.sf.saxon.trans.XsltController;

/**
 * Takes the calls that ../agent hooks in one Saxon. Each goes on to Saxon's own method: the watcher only notes what a
 * transformation gets, so that the debugger can run a copy of it.
 */
public final class Watcher implements InvocationHandler {
  /** The number by which the debugger knows this Saxon. */
  final int id;
  /** The attribute by which a preprocessed element names its author's file. */
  final String stampAttribute;
  final boolean notesMessages;
  final Compiles compiles = new Compiles();

  /** {@code settings} is the message "watcher" of ../agents.ts. */
  public Watcher(int id, Wire.Message settings) {
    this.id = id;
    stampAttribute = settings.get("stampAttribute");
    notesMessages = settings.isSet("notesMessages");
  }

  /** One of Saxon's own methods, with its arguments. */
  interface Plain {
    Object run() throws Throwable;
  }

  @Override
  public Object invoke(Object self, Method original, Object[] args) throws Throwable {
    Plain plain = () -> Hooks.plain(original, self, args);
    switch (original.getName().substring(0, original.getName().indexOf(Hooks.PLAIN))) {
      case "registerFunction":
        args[0] = WatchedFunction.of((ExtensionFunctionDefinition) args[0], WatchedRun::noting);
        return plain.run();
      case "sendStylesheetSource":
        ModuleTap tap = new TextTap((Receiver) args[2], ((Source) args[0]).getSystemId());
        args[2] = tap;
        return compiles.readModule(tap, plain);
      case "compilePackage":
        return compiles.compile((Compilation) self, plain);
      case "call":
        return WatchedRun.startingPass(plain);
      case "callTemplate":
        return WatchedRun.watch(this, (XsltController) self, Invocation.template((StructuredQName) args[0]), plain);
      case "applyTemplates":
        return WatchedRun.watch(this, (XsltController) self, Invocation.selection((Sequence) args[0]), plain);
      case "callFunction":
        Invocation entry = Invocation.function((QName) args[0], Arrays.asList((XdmValue[]) args[1]));
        return WatchedRun.watch(this, ((Xslt30Transformer) self).getUnderlyingController(), entry, plain);
      default:
        return WatchedRun.watch(this, (XsltController) self, Invocation.stream((Source) args[0]), plain);
    }
  }
}
