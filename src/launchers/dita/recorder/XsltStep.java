package xsltdap;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.tools.ant.Project;
import org.apache.tools.ant.Target;
import org.apache.tools.ant.types.Path;
import org.apache.tools.ant.types.XMLCatalog;

/** An `xslt` element: Ant's own task, or the toolkit's inside a `pipeline`. */
final class XsltStep {
  private final AntElement xslt;
  private final Project project;

  XsltStep(AntElement xslt, Project project) {
    this.xslt = xslt;
    this.project = project;
  }

  /** Whether the transformation writes the build's output, and is not just one more pass over the temp folder. */
  boolean writesOutput() {
    File destination = xslt.file(xslt.get("out") == null ? "destdir" : "out");
    if (destination == null) return false;
    return writesFormattingObjects()
        || xslt.isUnder(destination, "dita.output.dir")
        || !xslt.isUnder(destination, "dita.temp.dir");
  }

  /** Whether this is the main output step, by which time the temp folder holds all that there is to debug. */
  boolean isMain() {
    return writesFormattingObjects() || input().equals("topics");
  }

  private boolean writesFormattingObjects() {
    return xslt.get("out") != null && xslt.get("out").endsWith(".fo");
  }

  private String input() {
    if (xslt.get("in") != null) return writesFormattingObjects() ? "book" : "file";
    for (AntElement files : xslt.descendantsOrSelf("ditafileset")) {
      if ("ditamap".equals(files.get("format"))) return "map";
      if ("dita".equals(files.get("format"))) return "topics";
    }
    String list = String.valueOf(xslt.get("includesfile"));
    if (list.endsWith("input.file.list")) return "map";
    return xslt.get("filenameparameter") == null ? "other" : "topics";
  }

  /** Describes the transformation as a `BuildStep` of build/steps.ts. */
  Map<String, Object> describe(Target target) {
    Map<String, Object> step = new LinkedHashMap<>();
    step.put("target", target == null ? "" : target.getName());
    step.put("stylesheet", xslt.file("style"));
    step.put("input", input());
    step.put("file", xslt.file("in"));
    step.put("fileNameParam", xslt.get("filenameparameter"));
    step.put("fileDirParam", xslt.get("filedirparameter"));
    step.put("params", params());
    step.put("paramProperties", paramProperties());
    step.put("catalogs", catalogs());
    return step;
  }

  /** The files that the transformation names, and other values of its parameters taken as files. */
  List<File> files() {
    List<File> files = new ArrayList<>();
    files.add(xslt.file("style"));
    if (xslt.get("in") != null) files.add(xslt.file("in"));
    for (String catalog : catalogs()) files.add(new File(catalog));
    for (Object value : params().values()) {
      try {
        files.add(xslt.fileAt(String.valueOf(value)));
      } catch (RuntimeException notAFile) {
        // A parameter can hold any text.
      }
    }
    return files;
  }

  private Map<String, Object> params() {
    Map<String, Object> params = new LinkedHashMap<>();
    for (AntElement param : xslt.descendantsOrSelf("param")) {
      Object value = param.get("expression");
      if (value == null) value = param.get("value");
      if (value == null) value = param.file("location");
      if (param.conditionsHold()) params.put(param.get("name"), value);
    }
    return params;
  }

  private Map<String, Object> paramProperties() {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (AntElement param : xslt.descendantsOrSelf(true)) {
      if (!param.name().equals("param")) continue;
      String value = String.valueOf(param.asWritten("expression"));
      if (value.matches("\\$\\{[^}]+}")) properties.put(param.get("name"), value.substring(2, value.length() - 1));
    }
    return properties;
  }

  private List<String> catalogs() {
    List<String> files = new ArrayList<>();
    for (AntElement catalog : xslt.descendantsOrSelf("xmlcatalog")) {
      Object referenced = catalog.get("refid") == null ? null : project.getReference(catalog.get("refid"));
      Path path = referenced instanceof XMLCatalog ? ((XMLCatalog) referenced).getCatalogPath() : null;
      if (path != null) files.addAll(Arrays.asList(path.list()));
    }
    return files;
  }
}
