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
    if (!told.isFile() || command.isEmpty() || command.get(0) == null) return Hooks.plain(plain, builder, null);

    // The first line is the option itself, and the second is how it stands in the variable.
    List<String> option = Files.readAllLines(told.toPath());
    Map<String, String> environment = builder.environment();
    String all = environment.get(VARIABLE);
    String rest = all == null ? "" : all.replace(option.get(1), "").trim();
    List<String> withAgent = new ArrayList<>(command);
    if (new File(command.get(0)).getName().matches("(?i)javaw?(\\.exe)?")) {
      withAgent.add(1, option.get(0));
      set(environment, rest.isEmpty() ? null : rest);
    } else if (environment.keySet().containsAll(System.getenv().keySet())) {
      // A script can only get the agent by the variable, which this JVM may have been started without.
      set(environment, (rest + " " + option.get(1)).trim());
    }
    try {
      return Hooks.plain(plain, builder.command(withAgent), null);
    } finally {
      builder.command(command);
      set(environment, all);
    }
  }

  private static void set(Map<String, String> environment, String options) {
    if (options == null) environment.remove(VARIABLE);
    else environment.put(VARIABLE, options);
  }
}
