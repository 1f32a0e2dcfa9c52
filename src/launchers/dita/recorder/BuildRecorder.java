package xsltdap;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import org.apache.tools.ant.BuildEvent;
import org.apache.tools.ant.BuildException;
import org.apache.tools.ant.DefaultLogger;
import org.apache.tools.ant.Project;
import org.apache.tools.ant.TaskContainer;
import org.apache.tools.ant.UnknownElement;
import org.apache.tools.ant.taskdefs.AntlibDefinition;
import org.apache.tools.ant.taskdefs.MacroInstance;
import org.apache.tools.ant.types.DataType;

/**
 * An Ant logger that lets the toolkit's own build run up to the transformations that write its output, and reports
 * those instead of running them. It is a logger because the `-listener` option of `dita` is broken in some versions.
 */
public final class BuildRecorder extends DefaultLogger {
  /** Tasks that only compute properties or call other targets. */
  private static final List<String> HARMLESS = Arrays.asList(
      "ant", "antcall", "available", "basename", "condition", "dirname", "dita-ot-version", "import", "include",
      "init-project", "job-property", "loadfile", "loadproperties", "loadresource", "local", "makeurl", "pathconvert",
      "property", "tstamp", "uriBasenameTask", "xmlproperty", "xmlpropertyreader");

  private final TaskInputs inputs = new TaskInputs();
  private final SpareCopies spareCopies = new SpareCopies();
  private final Set<String> filesRead = new HashSet<>();
  private boolean pinned = false;
  private boolean preprocessed = false;
  /** Once this is set, only harmless tasks run, so that no output is packed, post-processed or deployed. */
  private boolean onlyWatching = System.getenv("XSLT_DAP_ONLY_WATCH") != null;

  @Override
  public void targetStarted(BuildEvent event) {
    String description = event.getTarget().getDescription();
    if (!onlyWatching && description != null && !description.isEmpty()) Report.send("progress", description);
  }

  @Override
  public void targetFinished(BuildEvent event) {
    if (event.getException() == null && event.getTarget().getName().matches("preprocess(2|2-topic)?")) {
      preprocessed = true;
      Report.send("preprocessed", true);
    }
  }

  @Override
  public void taskStarted(BuildEvent event) {
    if (!(event.getTask() instanceof UnknownElement)) return;
    if (!pinned) beforeFirstTask(event.getProject());
    UnknownElement element = (UnknownElement) event.getTask();
    AntElement task = new AntElement(element, event.getProject());
    if (!task.isEnabled()) return;
    noteRead("buildFile", element.getLocation().getFileName());

    boolean skip = onlyWatching && !isHarmless(task);
    for (AntElement xslt : task.descendantsOrSelf("xslt")) {
      if (!task.name().matches("xslt|pipeline") || xslt.get("style") == null) continue;
      XsltStep transformation = new XsltStep(xslt, event.getProject());
      if (preprocessed && transformation.writesOutput()) {
        Report.send("step", transformation.describe(event.getTarget()));
        transformation.files().forEach(spareCopies::keep);
        onlyWatching |= transformation.isMain();
        skip = true;
      } else if (!skip) {
        noteStylesheet(xslt.file("style"));
      }
    }
    if (!skip && !onlyHoldsTasks(task)) inputs.note(task);
    // To skip a task, give it a plain object: Ant does not configure an element that already has its object, and a
    // plain object has nothing to execute.
    if (skip) element.setRealThing(new Object());
    else if (task.name().equals("pipeline")) beforePipeline(task, event.getProject());
  }

  private void beforeFirstTask(Project project) {
    Report.send("transtype", project.getProperty("transtype"));
    if (!BuildTurns.take()) System.exit(1);
    String filter = project.getProperty("args.filter");
    if (filter == null) filter = project.getProperty("dita.input.valfile");
    if (filter != null) Report.send("filter", filter);
    pinProperties(project);
  }

  /**
   * Sets our folders and options again, because a .ditaotrc or a project file outranks the command line, and may point
   * the build at the user's own folders.
   */
  private void pinProperties(Project project) {
    pinned = true;
    Properties properties = new Properties();
    try (InputStream in = new FileInputStream(new File(BuildTurns.folder(), "pinned.properties"))) {
      properties.load(in);
    } catch (IOException e) {
      throw new BuildException(e);
    }
    for (String name : properties.stringPropertyNames()) {
      project.setUserProperty(name, project.replaceProperties(properties.getProperty(name)));
    }
  }

  private void beforePipeline(AntElement pipeline, Project project) {
    for (AntElement module : pipeline.descendantsOrSelf("module")) {
      if (SourceGuard.MODULE.equals(module.get("class"))) SourceGuard.protect(project);
    }
    for (AntElement param : pipeline.descendantsOrSelf("param")) {
      if ("style".equals(param.get("name"))) noteStylesheet(param.file("location"));
    }
  }

  private void noteStylesheet(File file) {
    if (file != null) noteRead("preprocessingStylesheet", file.getPath());
  }

  private void noteRead(String kind, String file) {
    if (file != null && filesRead.add(file)) Report.send(kind, file);
  }

  private static boolean isHarmless(AntElement task) {
    return HARMLESS.contains(task.name()) || task.isA(DataType.class) || onlyHoldsTasks(task);
  }

  /** Whether a task defines or groups others, each of which starts by itself if it runs. */
  private static boolean onlyHoldsTasks(AntElement task) {
    return task.isA(AntlibDefinition.class) || task.isA(MacroInstance.class) || task.isA(TaskContainer.class);
  }

  @Override
  public void messageLogged(BuildEvent event) {
    String message = event.getMessage();
    if (message == null || event.getPriority() > Project.MSG_INFO) return;
    // Old toolkits print their errors as plain output.
    if (event.getPriority() <= Project.MSG_WARN || message.contains("[DOT")) Report.send("message", message);
  }

  @Override
  public void buildFinished(BuildEvent event) {
    Throwable error = event.getException();
    if (error != null) Report.send("failure", error.getMessage() == null ? error.toString() : error.getMessage());
    else BuildTurns.awaitNext();
  }
}
