package xsltdap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import net.sf.saxon.Configuration;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.XdmArray;
import net.sf.saxon.s9api.XdmFunctionItem;
import net.sf.saxon.s9api.XdmMap;
import net.sf.saxon.s9api.XdmNode;
import net.sf.saxon.s9api.XdmValue;
import net.sf.saxon.trans.XPathException;

/**
 * The user's own Java code in a launch, with the answers that it has given. All runs of a transformation share it, so
 * an initializer runs once, and a call is made by whichever run of the real program gets there first.
 */
final class LiveExtensions {
  private static final Map<String, LiveExtensions> BY_TRANSFORMATION = new ConcurrentHashMap<>();

  final NumberedValues values;
  private final Processor processor;
  /** The initializers may have built trees, which moves the numbers in generated ids on. */
  private final long firstDocument;
  private final List<Answer> answers = new ArrayList<>();
  /** What calls in static expressions have given, as every run has a compile of its own. */
  private final Map<String, Sequence> staticResults = new HashMap<>();
  /** The inputs of the run that made the first call. The functions may have kept nodes of that run. */
  private Inputs firstCaller;

  private LiveExtensions(Job job, boolean callsMethods) throws XPathException {
    processor = job.processor = SaxonSetup.newProcessor();
    Configuration config = processor.getUnderlyingConfiguration();
    values = new NumberedValues(config);
    Extensions.register(processor);
    if (callsMethods) processor.registerExtensionFunction(new JavaMethods());
    SaxonSetup.initialize(job);
    job.inputs.offer(Settings.of(config, false), new Tokens().add("settings"));
    Settings.functionsOf(config).replaceAll((name, own) -> WatchedFunction.of(own, this::newCaller));
    firstDocument = job.documents.nextNumber();
  }

  /** Gives the job its Saxon. Without code of the user's there is nothing to share, and each job has its own. */
  static synchronized void join(Job job, String transformation, boolean callsMethods) throws XPathException {
    Locale.setDefault(CopiedSettings.OWN_LOCALE);
    LiveExtensions live = BY_TRANSFORMATION.get(transformation);
    if (live == null) {
      live = new LiveExtensions(job, callsMethods);
      boolean hasFunctions = !Settings.functionsOf(live.processor.getUnderlyingConfiguration()).isEmpty();
      if (hasFunctions || SaxonSetup.hasInitializers()) BY_TRANSFORMATION.put(transformation, live);
      HostFunctions.register(live.processor);
    }
    job.processor = live.processor;
    job.inputs.live = live;
    job.documents.restartAt(live.firstDocument);
  }

  static void forget(String transformation) {
    BY_TRANSFORMATION.remove(transformation);
  }

  /** The answers from the nth on, as a build gives them. */
  synchronized Tokens answersFrom(int first) {
    Tokens out = new Tokens();
    for (Answer answer : answers.subList(first, answers.size())) answer.write(values, out);
    return out;
  }

  /** Gives the adapter all answers and the trees in them, for a recording. */
  synchronized void handOver(Inputs inputs) {
    inputs.offer(answersFrom(0), new Tokens().add("answers", 0));
    for (int number = 0; number < values.count(); number++) {
      if (values.item(number) instanceof XdmNode) inputs.offer(values.tree(number, null, false), new Tokens().add("tree", number));
    }
  }

  private WatchedFunction.Caller newCaller(WatchedFunction function) {
    boolean isInRequest = Job.current().pause.isParsingRequest();
    return (context, given, own) -> {
      Job job = Job.current();
      if (isInRequest && job.inputs.isTyped(function)) return called(job, own, given);
      if (job.inputs.onlyReads && !job.documents.isCompiling()) return job.inputs.answers.resultOf(function, context, given);
      job.gate.muted.refuseCall();
      if (job.gate.isMuted && !job.documents.isCompiling()) throw RecordedAnswers.notTyped(function);
      Sequence[] arguments = RecordedAnswers.computed(given);
      // A function item runs the stylesheet's own code, which a recalled answer would leave out.
      if (Arrays.stream(arguments).anyMatch(LiveExtensions::hasFunction)) return called(job, own, arguments);
      return once(job, function, context, arguments, own);
    };
  }

  private synchronized Sequence once(Job job, WatchedFunction function, XPathContext context, Sequence[] arguments, WatchedFunction.Own own)
      throws XPathException {
    if (job.documents.isCompiling()) {
      String call = function.getFunctionQName().getEQName() + Arrays.stream(arguments).map(XdmValue::wrap).collect(Collectors.toList());
      if (!staticResults.containsKey(call)) staticResults.put(call, called(job, own, arguments));
      return staticResults.get(call);
    }
    int turn = job.inputs.calls++;
    if (turn == answers.size()) {
      if (firstCaller == null) firstCaller = job.inputs;
      Answer answer = new Answer(function, arguments.length);
      try {
        Sequence result = answer.take(arguments, watched -> called(job, own, watched));
        if (answer.hasNodes()) answer.roots = RecordedAnswers.rootsOf(context, arguments);
        if (firstCaller == job.inputs || !answer.hasNodes()) return result;
      } finally {
        answer.nextDocument = job.documents.nextNumber();
        answers.add(answer);
      }
    }
    Answer answer = answers.get(turn);
    if (answer.function != function) throw new Inputs.Diverged("it calls another extension function here than it did before");
    job.documents.skipTo(answer.nextDocument);
    return job.inputs.answers.read(answer.outcome(values).toString(), context, arguments);
  }

  private static Sequence called(Job job, WatchedFunction.Own own, Sequence[] arguments) throws XPathException {
    job.link.noteUsersCode();
    return own.call(arguments).materialize();
  }

  private static boolean hasFunction(Sequence argument) {
    if (!(argument instanceof GroundedValue) || ((GroundedValue) argument).getLength() != 1) return false;
    XdmValue item = XdmValue.wrap(((GroundedValue) argument).head());
    return item instanceof XdmFunctionItem && !(item instanceof XdmMap) && !(item instanceof XdmArray);
  }
}
