export const JVM_FLAGS = [
  '-XX:+IgnoreUnrecognizedVMOptions',
  // One thread works at a time, and the serial collector lets the JVM start sooner than the others do.
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  '-Xms384m',
  '-XX:MaxRAMPercentage=50',
  // Standard output carries the host's messages, so the JVM must not write there.
  '-XX:+DisplayVMOutputToStderr',
  '-Xlog:disable',
  // Use the JDK's own XML parser, without its limits: documents have passed those of src/xml already.
  '-Djavax.xml.parsers.SAXParserFactory=com.sun.org.apache.xerces.internal.jaxp.SAXParserFactoryImpl',
  '-Djdk.xml.maxElementDepth=0',
  '-Djdk.xml.elementAttributeLimit=0',
  '-Djdk.xml.maxGeneralEntitySizeLimit=0',
  '-Djdk.xml.totalEntitySizeLimit=0',
];
