/**
 * Most launches spend their time in Saxon's compiler, which ends before optimising it would pay. So Java optimises only
 * code that is 30 times as hot as it usually asks for, and profiles less until then. That saves a fifth, and costs a long run a tenth.
 */
const SHORT_RUN_FLAGS = [
  '-XX:Tier4InvocationThreshold=150000',
  '-XX:Tier4MinInvocationThreshold=18000',
  '-XX:Tier4CompileThreshold=450000',
  '-XX:Tier4BackEdgeThreshold=1200000',
  '-XX:-C1ProfileBranches',
  '-XX:-C1ProfileCalls',
  '-XX:-C1ProfileCheckcasts',
];

const OUR_FLAGS = [
  '-XX:+IgnoreUnrecognizedVMOptions',
  // One thread works at a time, and the serial collector lets the JVM start sooner than the others do.
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  '-Xms384m',
  '-XX:MaxRAMPercentage=50',
  // Standard output carries the host's messages, so the JVM must not write there.
  '-XX:+UnlockDiagnosticVMOptions',
  '-XX:+DisplayVMOutputToStderr',
  '-Xlog:disable',
  // Use the JDK's own XML parser, without its limits: documents have passed those of src/xml already.
  '-Djavax.xml.parsers.SAXParserFactory=com.sun.org.apache.xerces.internal.jaxp.SAXParserFactoryImpl',
  '-Djdk.xml.maxElementDepth=0',
  '-Djdk.xml.elementAttributeLimit=0',
  '-Djdk.xml.maxGeneralEntitySizeLimit=0',
  '-Djdk.xml.totalEntitySizeLimit=0',
  // Java 24 has lowered these limits, which still hold for parse-xml(). These are the values that it had before.
  '-Djdk.xml.entityExpansionLimit=64000',
  '-Djdk.xml.entityReplacementLimit=3000000',
  '-Djdk.xml.maxParameterEntitySizeLimit=1000000',
];

/** Each of our flags with those of the user's that a JVM refuses beside it, or that it would override. */
const RIVALS: [ours: RegExp, theirs: RegExp][] = [
  [/UseSerialGC/, /-XX:\+Use\w+GC\b|@|-XX:(Flags|VMOptionsFile)=/],
  [/-Xms|MaxRAM/, /-Xm[sxn]|HeapSize=|-XX:\w*RAM|@|-XX:(Flags|VMOptionsFile)=/],
];

/** Those of these flags that go with the options in the user's environment. An `@` there names a file of more options. */
export function jvmFlags(flags: string[]): string[] {
  const theirs = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', '_JAVA_OPTIONS'].map((name) => process.env[name]).join(' ');
  return flags.filter((flag) => !RIVALS.some(([ours, rival]) => ours.test(flag) && rival.test(theirs)));
}

export const hostFlags = (isLongRun = false): string[] =>
  jvmFlags(isLongRun ? OUR_FLAGS : [...OUR_FLAGS, ...SHORT_RUN_FLAGS]);
