package xsltdap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import net.sf.saxon.Controller;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.instruct.UserFunction;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.style.StylesheetPackage;
import net.sf.saxon.trans.SymbolicName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.trans.XsltController;

/**
 * Holds a run at a probe while dbg:break in runtime.xsl answers requests, and then discards the globals and documents
 * that those computed.
 */
final class Pause {
  static final String DBG = "urn:xslt-dap:probe";

  private static final SymbolicName BREAK = new SymbolicName.F(new StructuredQName("dbg", DBG, "break"), 1);

  /** While a stylesheet compiles, the number that the run gives to its probe 0. */
  int firstProbe;
  /** Gives the controller of the invocation that started a pass; null for the main program. */
  UnaryOperator<Controller> callerOf = controller -> null;

  private final Link link;
  private final Gate gate;
  private final Documents documents;
  private final Map<String, Sequence> code = new HashMap<>();
  private final Map<String, Sequence> values = new HashMap<>();
  private final Peek peek;
  private Sequence caller;
  private int notes;
  private String firstRequest;
  /** Set while a guard is tested; see GuardedProbe in ../../engine.ts. */
  private Sequence guard;
  private Tokens verdict;

  Pause(Link link, Gate gate, Documents documents) {
    this.link = link;
    this.gate = gate;
    this.documents = documents;
    peek = new Peek(gate.muted);
  }

  void atProbe(int probe, Layer layer, XPathContext context) {
    caller = null;
    if (!gate.pass(probe, layer.depth, context)) return;
    gate.mute();
    boolean passes = gate.guard != null && testGuard(layer, context.getController());
    boolean isDisturbed = gate.muted.takeDisturbed();
    if (passes && !isDisturbed) {
      link.send("passed", "moments", gate.trail.last(), "replies", verdict);
    } else {
      link.send("paused", "moments", gate.trail.last(), "strands", gate.takeNewStrands(), "isDisturbed", isDisturbed);
      firstRequest = next();
      if (firstRequest != null) answerRequests(layer, context.getController());
    }
    gate.unmute();
  }

  /** Whether the XPath that Saxon is parsing belongs to a request, and not to the user's stylesheets. */
  boolean isParsingRequest() {
    return gate.isMuted && !documents.isCompiling();
  }

  Sequence view(Layer layer) {
    return peek.view(layer);
  }

  /** Waits for the adapter's next request. Returns null when the run is to resume. */
  String next() {
    if (guard != null) return null;
    String request = firstRequest;
    firstRequest = null;
    while (request == null) {
      Wire.Message message = link.listen();
      if (message.is("resume")) break;
      if (message.is("ask")) request = message.get("request");
      else link.send("trail", "moments", gate.trail.all());
    }
    return request;
  }

  void reply(String json) {
    link.send("answered", "reply", json, "isDisturbed", gate.muted.takeDisturbed());
  }

  void keep(String key, GroundedValue box) {
    if (key.equals("caller")) caller = box;
    else if (key.equals("verdict")) verdict = stringsOf(box);
    else (key.startsWith("value") ? values : code).put(key, box);
  }

  void note(Sequence box) {
    code.put("origin" + notes++, box);
  }

  Sequence kept(String key) {
    if (key.equals("guard")) return guard;
    if (!key.equals("caller")) return values.getOrDefault(key, code.get(key));
    Sequence box = caller;
    caller = null;
    return box;
  }

  /** Returns whether the probe's guard has given a verdict. */
  private boolean testGuard(Layer layer, Controller controller) {
    guard = code.get("guard" + gate.guard);
    verdict = null;
    if (guard == null) return false;
    peek.isInGuard = true;
    answerRequests(layer, controller);
    peek.isInGuard = false;
    guard = null;
    return verdict != null;
  }

  private void answerRequests(Layer layer, Controller controller) {
    StylesheetPackage stylesheet = (StylesheetPackage) controller.getExecutable().getTopLevelPackage();
    List<XsltController> onStack = new ArrayList<>();
    for (Controller each = controller; each != null; each = callerOf.apply(each)) onStack.add((XsltController) each);
    Globals globals = new Globals(onStack);
    UserFunction loop = (UserFunction) stylesheet.getComponent(BREAK).getActor();
    Sequence top = peek.view(layer);
    for (boolean resumed = false; !resumed; ) resumed = runsToResume(loop, top, controller);
    globals.restore();
    documents.forgetMutedReads(onStack);
    peek.forget();
    values.clear();
    caller = null;
  }

  private static Tokens stringsOf(GroundedValue value) {
    Tokens strings = new Tokens();
    for (int i = 0; i < value.getLength(); i++) strings.add(value.itemAt(i).getStringValue());
    return strings;
  }

  /**
   * Runs the request loop of dbg:break, and returns true when the run is to resume. If a request fails in a way that
   * xsl:try does not catch, as in a global, it reports that and returns false. A guard's failure is not reported.
   */
  private boolean runsToResume(UserFunction loop, Sequence top, Controller controller) {
    try {
      loop.call(loop.makeNewContext(controller.newXPathContext(), null), new Sequence[] {top}).materialize();
      return true;
    } catch (Muted.NotEvaluated declined) {
      gate.muted.noteCutShort();
      if (guard != null) return true;
      link.send("declined", "message", declined.getMessage(), "isDisturbed", gate.muted.takeDisturbed());
    } catch (XPathException | RuntimeException | StackOverflowError | OutOfMemoryError thrown) {
      if (!(thrown instanceof XPathException)) gate.muted.noteCutShort();
      if (guard != null) return true;
      link.send("declined", Failure.of(thrown).fields("isDisturbed", gate.muted.takeDisturbed()));
    }
    return false;
  }
}
