import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.InputStreamReader;
import java.io.StringWriter;
import java.net.URLDecoder;
import java.net.Socket;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.lib.StandardLogger;
import net.sf.saxon.s9api.*;
import net.sf.saxon.trans.XPathException;

/** Plain Saxon, kept warm. Each line of input is a case, which gets a fresh processor, as on the command line. */
@SuppressWarnings("deprecation") // Saxon 10 has no other way to listen to messages.
public class UntouchedSaxon {
  static String firstError;

  public static void main(String[] args) throws Exception {
    // Some cases name http: URIs, which Saxon would fetch.
    Socket.setSocketImplFactory(() -> {
      throw new SecurityException("Tests do not use the network");
    });
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      String[] fields = line.split("\t");
      firstError = null;
      try {
        print("result", run(fields).getBytes(UTF_8), "");
      } catch (SaxonApiException error) {
        print("error", (firstError != null ? firstError : nameOf(error.getErrorCode())).getBytes(UTF_8), "");
      } catch (RuntimeException | StackOverflowError crash) {
        // Saxon 10 wraps the error about an initial mode.
        boolean isWrapped = crash instanceof IllegalArgumentException && crash.getCause() instanceof XPathException;
        QName code = isWrapped ? new SaxonApiException(crash.getCause()).getErrorCode() : null;
        print("error", nameOf(code).getBytes(UTF_8), "");
      }
    }
  }

  /** After five fields, each parameter has three: its name, its XPath, and whether it is static. */
  static String run(String[] fields) throws SaxonApiException, ReflectiveOperationException {
    File stylesheet = new File(fields[0]), folder = new File(fields[4]);
    String xml = fields[1], template = fields[2], mode = fields[3];
    Processor processor = new Processor(false);
    XsltCompiler compiler = processor.newXsltCompiler();
    compiler.setErrorReporter(error -> {
      if (!error.isWarning() && firstError == null) firstError = nameOf(error.getErrorCode());
    });
    Map<QName, XdmValue> parameters = new HashMap<>();
    for (int at = 5; at < fields.length; at += 3) {
      XPathCompiler xpath = processor.newXPathCompiler();
      xpath.declareNamespace("xs", "http://www.w3.org/2001/XMLSchema");
      XdmValue value = xpath.evaluate(URLDecoder.decode(fields[at + 1], UTF_8), null);
      if (Boolean.parseBoolean(fields[at + 2])) compiler.setParameter(QName.fromEQName(fields[at]), value);
      else parameters.put(QName.fromEQName(fields[at]), value);
    }
    XsltExecutable executable = compiler.compile(new StreamSource(stylesheet));
    Xslt30Transformer transformer = executable.load30();
    transformer.setStylesheetParameters(parameters);
    if (!mode.isEmpty()) transformer.setInitialMode(QName.fromEQName(mode));
    transformer.setErrorReporter(error -> {});
    transformer.setTraceFunctionDestination(new StandardLogger() {
      @Override
      public void println(String text, int severity) {
        print("message", text.getBytes(UTF_8), "");
      }
    });
    transformer.setMessageListener((content, code, terminates, place) -> print("message", textOf(content).getBytes(UTF_8), ""));
    transformer.setBaseOutputURI(folder.toURI().toString());
    StringWriter result = new StringWriter();
    transformer.setResultDocumentHandler(uri -> {
      if (uri.equals(folder.toURI())) return processor.newSerializer(result);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      Serializer document = processor.newSerializer(bytes);
      document.onClose(() -> print("document", bytes.toByteArray(), folder.toPath().relativize(new File(uri).toPath()).toString()));
      return document;
    });

    DocumentBuilder builder = processor.newDocumentBuilder();
    builder.setWhitespaceStrippingPolicy(executable.getWhitespaceStrippingPolicy());
    XdmNode source = xml.isEmpty() ? null : builder.build(new File(xml));
    if (source != null && !refusesGlobalItem(executable)) transformer.setGlobalContextItem(source, true);
    Serializer principal = processor.newSerializer(result);
    if (source != null && template.isEmpty()) transformer.applyTemplates(source.asSource(), principal);
    else transformer.callTemplate(template.isEmpty() ? null : QName.fromEQName(template), principal);
    return result.toString();
  }

  /** Saxon's command line asks this too. Saxon 13 has renamed the method. */
  static boolean refusesGlobalItem(XsltExecutable executable) throws ReflectiveOperationException {
    Object requirement = executable.getUnderlyingCompiledStylesheet().getGlobalContextRequirement();
    if (requirement == null) return false;
    try {
      return (Boolean) requirement.getClass().getMethod("isAbsentFocus").invoke(requirement);
    } catch (NoSuchMethodException since13) {
      return requirement.getClass().getMethod("getContextValueOptionality").invoke(requirement).toString().equals("PROHIBITED");
    }
  }

  static String textOf(XdmNode message) {
    if (message.select(net.sf.saxon.s9api.streams.Steps.child()).allMatch(node -> node.getNodeKind() == XdmNodeKind.TEXT)) {
      return message.getStringValue();
    }
    Serializer serializer = message.getProcessor().newSerializer();
    serializer.setOutputProperty(Serializer.Property.METHOD, "xml");
    serializer.setOutputProperty(Serializer.Property.OMIT_XML_DECLARATION, "yes");
    try {
      return serializer.serializeNodeToString(message);
    } catch (SaxonApiException error) {
      throw new SaxonApiUncheckedException(error);
    }
  }

  static String nameOf(QName code) {
    return code == null ? "unknown" : code.getEQName().replace("Q{http://www.w3.org/2005/xqt-errors}", "");
  }

  static void print(String kind, byte[] content, String name) {
    System.out.println(kind + "\t" + Base64.getEncoder().encodeToString(content) + "\t" + name);
  }
}
