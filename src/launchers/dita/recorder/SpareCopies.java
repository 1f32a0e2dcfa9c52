package xsltdap;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.tools.ant.BuildException;

/**
 * Copies the files that a reported step would read, for build/spare-copies.ts. The step runs only after the build has
 * ended, and by then Ant has deleted those that it made for the step.
 */
final class SpareCopies {
  private final Set<File> copied = new HashSet<>();

  void keep(File file) {
    if (!file.isFile() || !file.canRead() || !copied.add(file)) return;
    Path copy = Paths.get(BuildTurns.folder(), "copies", String.valueOf(copied.size()), file.getName());
    try {
      Files.createDirectories(copy.getParent());
      Files.copy(file.toPath(), copy);
    } catch (IOException e) {
      throw new BuildException("Cannot keep a copy of " + file + ": " + e, e);
    }
    Map<String, Object> spare = new LinkedHashMap<>();
    spare.put("file", file);
    spare.put("copy", copy);
    Report.send("spareCopy", spare);
  }
}
