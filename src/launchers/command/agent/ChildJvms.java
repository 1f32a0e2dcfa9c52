package xsltdap;

import java.io.File;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Gives the agent to a JVM that this one starts as an argument, and not in JAVA_TOOL_OPTIONS. A JVM prints that variable,
 * and a build may keep or read what its child prints.
 */
final class ChildJvms {
  private static final String VARIABLE = "JAVA_TOOL_OPTIONS";

  static Object start(ProcessBuilder builder, Method plain) throws Throwable {
    List<String> command = builder.command();
    File told = new File(Agent.instance.folder, "option");
    String program = command.isEmpty() || command.get(0) == null ? "" : new File(command.get(0)).getName();
    if (!program.matches("(?i)javaw?(\\.exe)?") || !told.isFile()) return Hooks.plain(plain, builder, null);

    // The first line is the option itself, and the second is how it stands in the variable.
    List<String> option = Files.readAllLines(told.toPath());
    Map<String, String> environment = builder.environment();
    String all = environment.get(VARIABLE);
    String rest = all == null ? "" : all.replace(option.get(1), "").trim();
    List<String> withAgent = new ArrayList<>(command);
    withAgent.add(1, option.get(0));
    if (rest.isEmpty()) environment.remove(VARIABLE);
    else environment.put(VARIABLE, rest);
    try {
      return Hooks.plain(plain, builder.command(withAgent), null);
    } finally {
      builder.command(command);
      if (all != null) environment.put(VARIABLE, all);
    }
  }
}
