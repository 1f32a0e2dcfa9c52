package xsltdap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Renames methods in a class file, and puts in the place of each one that calls {@link Hooks#call}. No existing code
 * changes, and the new code has no branch, so this needs no bytecode library: Java 8 to 23 have no public one. The
 * format is that of chapter 4 of the Java Virtual Machine Specification.
 */
final class ClassPatcher {
  private static final String CALL = "(Ljava/lang/Class;Ljava/lang/String;Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;";
  private static final int ACC_STATIC = 0x8;
  private static final int ACC_BRIDGE = 0x40;
  private static final int ACC_ABSTRACT = 0x400;
  /** The version of Java 5, before which code could not name a class as a constant. Xalan's classes are older. */
  private static final char WITH_CLASS_CONSTANTS = 49;
  private static final Pattern PARAMETER = Pattern.compile("\\[*(L[^;]+;|.)");
  /** The size of each kind of constant after its tag. Tag 1, a string, has its length in front. */
  private static final int[] CONSTANT_SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

  private final byte[] bytes;
  private final ByteBuffer in;
  private final ByteArrayOutputStream addedConstants = new ByteArrayOutputStream();
  private final DataOutputStream constants = new DataOutputStream(addedConstants);
  private int constantCount;
  private int thisClass;

  ClassPatcher(byte[] original) {
    bytes = original.clone();
    in = ByteBuffer.wrap(bytes);
  }

  /** Hooks every method whose name and descriptor start like one of these. It may take an int, but no other primitive. */
  byte[] hook(String... signatures) throws IOException {
    String[] strings = readConstants();
    int constantsEnd = in.position();
    skip(2);
    thisClass = in.getChar();
    skip(2);
    skip(2 * in.getChar());
    for (int fields = in.getChar(); fields > 0; fields--) skipMember();

    int countAt = in.position();
    int count = in.getChar();
    ByteArrayOutputStream added = new ByteArrayOutputStream();
    for (int left = count; left > 0; left--) {
      int at = in.position();
      skipMember();
      int access = in.getChar(at);
      String name = strings[in.getChar(at + 2)];
      String signature = name + strings[in.getChar(at + 4)];
      boolean isWanted = false;
      for (String start : signatures) isWanted |= signature.startsWith(start);
      if (!isWanted || (access & (ACC_BRIDGE | ACC_ABSTRACT)) != 0) continue;
      in.putChar(at + 2, (char) string(name + Hooks.PLAIN + count));
      writeHook(new DataOutputStream(added), access, name, name + Hooks.PLAIN + count, strings[in.getChar(at + 4)]);
      count++;
    }
    if (in.getChar(6) < WITH_CLASS_CONSTANTS) in.putChar(4, (char) 0).putChar(6, WITH_CLASS_CONSTANTS);
    in.putChar(countAt, (char) count).putChar(8, (char) constantCount);

    ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length + 1024);
    out.write(bytes, 0, constantsEnd);
    addedConstants.writeTo(out);
    out.write(bytes, constantsEnd, in.position() - constantsEnd);
    added.writeTo(out);
    out.write(bytes, in.position(), in.remaining());
    return out.toByteArray();
  }

  private void writeHook(DataOutputStream out, int access, String name, String plainName, String descriptor) throws IOException {
    String parameters = descriptor.substring(1, descriptor.indexOf(')'));
    String result = descriptor.substring(parameters.length() + 2);
    List<String> types = new ArrayList<>();
    for (Matcher each = PARAMETER.matcher(parameters); each.find(); ) types.add(each.group());
    if (!parameters.matches("(\\[*L[^;]+;|\\[+.|I)*") || !result.matches("V|L.+;")) throw new IOException(name + descriptor);
    int arity = types.size();
    int first = (access & ACC_STATIC) == 0 ? 1 : 0;

    ByteArrayOutputStream code = new ByteArrayOutputStream();
    withConstant(code, 0x13, thisClass); // ldc_w
    withConstant(code, 0x13, constant(8, string(plainName)));
    code.write(first == 1 ? 0x2a : 0x01); // aload_0 or aconst_null
    code.write(new byte[] {0x10, (byte) arity}); // bipush
    withConstant(code, 0xbd, type("java/lang/Object")); // anewarray
    for (int i = 0; i < arity; i++) {
      boolean isInt = types.get(i).equals("I");
      code.write(new byte[] {0x59, 0x10, (byte) i, (byte) (isInt ? 0x15 : 0x19), (byte) (first + i)}); // dup, bipush, iload or aload
      if (isInt) withConstant(code, 0xb8, constant(10, type("java/lang/Integer"), constant(12, string("valueOf"), string("(I)Ljava/lang/Integer;"))));
      code.write(0x53); // aastore
    }
    withConstant(code, 0xb8, constant(10, type("xsltdap/Hooks"), constant(12, string("call"), string(CALL)))); // invokestatic
    if (!result.equals("V")) withConstant(code, 0xc0, type(result.substring(1, result.length() - 1))); // checkcast
    code.write(result.equals("V") ? 0xb1 : 0xb0); // return or areturn

    for (int field : new int[] {access, string(name), string(descriptor), 1, string("Code")}) out.writeShort(field);
    out.writeInt(12 + code.size());
    out.writeShort(7); // max_stack
    out.writeShort(first + arity); // max_locals
    out.writeInt(code.size());
    code.writeTo(out);
    out.writeInt(0); // no exception table and no attributes
  }

  private static void withConstant(ByteArrayOutputStream code, int opcode, int index) throws IOException {
    code.write(new byte[] {(byte) opcode, (byte) (index >> 8), (byte) index});
  }

  private String[] readConstants() {
    skip(8);
    constantCount = in.getChar();
    String[] strings = new String[constantCount];
    for (int i = 1; i < strings.length; i++) {
      int tag = in.get();
      int size = tag == 1 ? in.getChar() : CONSTANT_SIZES[tag];
      if (tag == 1) strings[i] = new String(bytes, in.position(), size, UTF_8);
      // A long or a double takes two entries.
      if (tag == 5 || tag == 6) i++;
      skip(size);
    }
    return strings;
  }

  private void skipMember() {
    skip(6);
    for (int attributes = in.getChar(); attributes > 0; attributes--) {
      skip(2);
      skip(in.getInt());
    }
  }

  private void skip(int count) {
    in.position(in.position() + count);
  }

  private int string(String text) throws IOException {
    constants.writeByte(1);
    constants.writeUTF(text);
    return constantCount++;
  }

  private int type(String name) throws IOException {
    return constant(7, string(name));
  }

  private int constant(int tag, int... indexes) throws IOException {
    constants.writeByte(tag);
    for (int index : indexes) constants.writeShort(index);
    return constantCount++;
  }
}
