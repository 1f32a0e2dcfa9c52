import java.io.File;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.transform.*;
import javax.xml.transform.stream.*;

/** Arguments: a factory's class, a source, and stylesheets. Each result goes beside its stylesheet, unless it fails. */
public class Transform {
  public static void main(String[] args) throws Exception {
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    for (int i = 2; i < args.length; i++) {
      try {
        StringWriter result = new StringWriter();
        Transformer transformer = TransformerFactory.newInstance(args[0], null).newTransformer(new StreamSource(new File(args[i])));
        transformer.setErrorListener(new ErrorListener() {
          public void warning(TransformerException warning) {}
          public void error(TransformerException error) throws TransformerException { throw error; }
          public void fatalError(TransformerException error) throws TransformerException { throw error; }
        });
        transformer.transform(new StreamSource(new File(args[1])), new StreamResult(result));
        Files.writeString(Path.of(args[i] + ".out"), result.toString());
      } catch (Exception | LinkageError failed) {
        Files.deleteIfExists(Path.of(args[i] + ".out"));
      }
    }
  }
}
