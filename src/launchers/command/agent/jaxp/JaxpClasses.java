package xsltdap;

/** The classes of the JAXP processors that are recorded, and which of their methods go through {@link Jaxp}. */
final class JaxpClasses {
  private static final String[] METHODS = {
    "newTemplates(Ljavax/xml/transform/Source;)",
    "newTransformer()",
    "transform(Ljavax/xml/transform/Source;Ljavax/xml/transform/Result;)",
    "setParameter(Ljava/lang/String;Ljava/lang/Object;)",
    "clearParameters()",
    "reset()",
  };
  private static final String[] SAX_METHODS = {
    "setResult(", "startDocument(", "endDocument(", "startPrefixMapping(", "endPrefixMapping(", "startElement(", "endElement(",
    "characters(", "ignorableWhitespace(", "processingInstruction(", "comment(", "startDTD(", "endDTD(",
  };

  /** It is null for any other class. This is asked about every class that the JVM loads. */
  static String[] methodsOf(String name) {
    switch (name.startsWith("com/sun/org/apache/xalan/internal/") ? "org/apache/xalan/".concat(name.substring(34)) : name) {
      case "org/apache/xalan/xsltc/trax/TransformerFactoryImpl":
      case "org/apache/xalan/xsltc/trax/TemplatesImpl":
      case "org/apache/xalan/xsltc/trax/TransformerImpl":
      case "org/apache/xalan/processor/TransformerFactoryImpl":
      case "org/apache/xalan/templates/StylesheetRoot":
      case "org/apache/xalan/transformer/TransformerImpl":
      case "com/icl/saxon/TransformerFactoryImpl":
      case "com/icl/saxon/PreparedStyleSheet":
      case "com/icl/saxon/Controller":
      case "net/sf/saxon/TransformerFactoryImpl":
      case "net/sf/saxon/PreparedStylesheet":
      case "net/sf/saxon/Controller":
      case "net/sf/saxon/jaxp/SaxonTransformerFactory":
      case "net/sf/saxon/jaxp/TemplatesImpl":
      case "net/sf/saxon/jaxp/AbstractTransformerImpl":
      case "net/sf/saxon/jaxp/TransformerImpl":
        return METHODS;
      case "org/apache/xalan/xsltc/trax/TransformerHandlerImpl":
      case "org/apache/xalan/transformer/TransformerHandlerImpl":
        return SAX_METHODS;
      default:
        return null;
    }
  }

  /** The name of a class's processor in ../../recorders/offer.ts. */
  static String processorOf(Class<?> type) {
    String name = type.getName();
    return name.contains(".xsltc.") ? "xsltc" : name.startsWith("com.icl.") ? "saxon6" : name.startsWith("net.sf.") ? "saxon9" : "xalan";
  }
}
