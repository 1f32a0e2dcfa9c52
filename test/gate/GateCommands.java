package xsltdap;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** Gives a Gate the commands of vectors.txt from standard input, and prints one line for each. */
final class GateCommands {
  private static Gate gate;

  public static void main(String[] args) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) System.out.println(answerTo(line.split(" ")));
  }

  private static String answerTo(String[] words) {
    switch (words[0]) {
      case "flags":
        StringBuilder flags = new StringBuilder();
        for (int i = 1; i < words.length; i++) flags.append((char) Integer.parseInt(words[i]));
        gate = new Gate(new Link(null, ""));
        gate.begin(flags.toString(), false, true);
        return "";
      case "steer":
        Wire.Message steering = new Wire.Message();
        for (int i = 1; i < words.length; i++) steering.put(words[i].split("=")[0], words[i].split("=", 2)[1]);
        gate.steer(steering);
        return "";
      case "pass":
        return gate.pass(Integer.parseInt(words[1]), Long.parseLong(words[2]), null) ? textOf(gate.trail.last(), 4) : "";
      case "message":
        return textOf(gate.takeMessageMoment(), 4);
      case "delegation":
        return String.valueOf(gate.takeDelegation());
      case "strands":
        return textOf(gate.takeNewStrands(), 1);
      case "trail":
        return textOf(gate.trail.all(), 4);
      case "mute":
        gate.mute();
        return "";
      case "unmute":
        gate.unmute();
        return "";
      default:
        throw new IllegalArgumentException(words[0]);
    }
  }

  private static String textOf(byte[] packed, int numbersInGroup) {
    if (packed == null) return "";
    DoubleBuffer numbers = ByteBuffer.wrap(packed).order(ByteOrder.nativeOrder()).asDoubleBuffer();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < numbers.limit(); i++) text.append(i % numbersInGroup == 0 ? " " : ",").append((long) numbers.get(i));
    return text.toString().trim();
  }
}
