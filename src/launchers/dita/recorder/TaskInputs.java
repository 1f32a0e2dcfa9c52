package xsltdap;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reports what the tasks of a build depend on, each as an `Input` of build/stamps.ts. Java cannot watch a process's own
 * reads, so this goes by the tasks' attributes.
 */
final class TaskInputs {
  /** Tasks whose attributes do not show what they read. */
  private static final List<String> OPAQUE = Arrays.asList("apply", "exec", "get", "groovy", "java", "script", "sql");
  private static final List<String> READ_ATTRIBUTES = Arrays.asList(
      "file", "file1", "file2", "filtersfile", "in", "includesfile", "propertyfile", "replacefilterfile", "resource",
      "src", "srcfile", "url", "zipfile");
  private static final List<String> WRITE_ATTRIBUTES = Arrays.asList("destfile", "out", "tofile");
  /** Elements whose `file` is written, not read. */
  private static final List<String> WRITERS = Arrays.asList("echo", "echoxml", "touch");
  /** Elements that do not open their `file`. */
  private static final List<String> NAMERS = Arrays.asList("available", "basename", "dirname", "makeurl");
  private static final List<String> FILE_SETS = Arrays.asList("dirset", "filelist", "fileset", "zipfileset");

  private final Set<Map<String, Object>> reported = new HashSet<>();

  void note(AntElement task) {
    try {
      noteAttributes(task);
    } catch (RuntimeException unreadable) {
      // An attribute that we cannot make sense of must not fail the build, but it can hide an input.
      report("task", task.name(), null);
    }
  }

  private void noteAttributes(AntElement task) {
    if (task.name().equals("delete") || copiesToOutput(task)) return;
    if (OPAQUE.contains(task.name())) report("task", task.name(), null);
    // The toolkit's two tasks for messages only print the files that they name.
    boolean mayReadAny = !task.isAntsOwn() && !task.name().matches("dita-ot-(echo|fail)");
    for (AntElement element : task.descendantsOrSelf()) {
      if (FILE_SETS.contains(element.name()) && element.get("dir") != null) {
        report("folder", element.file("dir").getPath(), includesOf(element));
      }
      for (String attribute : element.attributeNames()) {
        String kind = kindOf(element.name(), attribute);
        if (kind != null) report(kind, element.fileAt(element.get(attribute)).getPath(), null);
        else if (mayReadAny) noteAnyFiles(element, element.get(attribute));
      }
    }
  }

  /** Whether a task copies files into the output folder, as with images and CSS. No page depends on those. */
  private static boolean copiesToOutput(AntElement task) {
    File destination = task.file("todir");
    return task.isUnder(destination, "dita.output.dir") || task.isUnder(destination, "output.dir");
  }

  private static String kindOf(String element, String attribute) {
    if (attribute.equals("file") && NAMERS.contains(element)) return "existence";
    if (attribute.equals("file") && WRITERS.contains(element) || WRITE_ATTRIBUTES.contains(attribute)) return "written";
    return READ_ATTRIBUTES.contains(attribute) ? "file" : null;
  }

  /** Notes the files in an attribute of unknown meaning. A stylesheet counts only once preprocessing runs it. */
  private void noteAnyFiles(AntElement element, String value) {
    List<String> names = new ArrayList<>(Arrays.asList(value.split(File.pathSeparator)));
    names.add(value);
    for (String name : names) {
      File file = element.fileAt(name);
      if (file.isFile() && !name.matches("(?i).*\\.xslt?")) report("file", file.getPath(), null);
    }
  }

  /** The patterns that a file set includes. Its exclusions and selectors are ignored, as too many inputs do no harm. */
  private static List<String> includesOf(AntElement set) {
    List<String> patterns = new ArrayList<>();
    for (AntElement element : set.descendantsOrSelf()) {
      if (element.get("refid") != null) return new ArrayList<>();
      for (String list : Arrays.asList(element.get("includes"), element.get("files"))) {
        if (list != null) patterns.addAll(Arrays.asList(list.trim().split("[,\\s]+")));
      }
      if (element.name().matches("include|file") && element.get("name") != null) patterns.add(element.get("name"));
      File list = element.file(element.name().equals("includesfile") ? "name" : "includesfile");
      try {
        if (list != null) patterns.addAll(Files.readAllLines(list.toPath(), StandardCharsets.UTF_8));
      } catch (IOException unreadable) {
        return new ArrayList<>();
      }
    }
    return patterns;
  }

  private void report(String kind, String name, List<String> includes) {
    Map<String, Object> input = new LinkedHashMap<>();
    input.put("kind", kind);
    input.put("name", name);
    input.put("includes", includes);
    if (reported.add(input)) Report.send("input", input);
  }
}
