package xsltdap;

import java.io.StringWriter;
import java.net.URI;
import java.net.URISyntaxException;
import javax.xml.transform.OutputKeys;
import net.sf.saxon.event.PipelineConfiguration;
import net.sf.saxon.event.Receiver;
import net.sf.saxon.s9api.Destination;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.Serializer;
import net.sf.saxon.serialize.SerializationProperties;

/** Serializes results to text. The adapter encodes and writes them, once, however often a run is repeated. */
final class Results {
  private final class Text extends Serializer {
    final StringWriter writer = new StringWriter();
    String encoding = "UTF-8";

    Text() {
      super(processor);
      setOutputWriter(writer);
    }

    @Override
    public Receiver getReceiver(PipelineConfiguration pipe, SerializationProperties params) throws SaxonApiException {
      encoding = params.getProperties().getProperty(OutputKeys.ENCODING, encoding);
      return super.getReceiver(pipe, params);
    }
  }

  final Destination principal;
  private final Job job;
  private final Processor processor;
  private final URI principalUri;
  private Text result;

  /** {@code isRaw} is for a result that its caller takes as items, which XML may not be able to express. */
  Results(Job job, Processor processor, String principalUri, boolean isRaw) {
    this.job = job;
    this.processor = processor;
    this.principalUri = principalUri == null ? null : uriOrNull(principalUri);
    result = new Text();
    if (isRaw) result.setOutputProperty(Serializer.Property.METHOD, "adaptive");
    principal = result;
  }

  /** A build can give Saxon a mere path for the result, which no result document's URI then equals. */
  private static URI uriOrNull(String text) {
    try {
      return new URI(text);
    } catch (URISyntaxException notAUri) {
      return null;
    }
  }

  Destination document(URI uri) {
    Text text = new Text();
    if (job.gate.isMuted) return text;
    if (uri.equals(principalUri)) result = text;
    else text.onClose(() -> job.link.send("document", "uri", uri, "text", text.writer, "encoding", text.encoding));
    return text;
  }

  void finish() {
    job.link.send("finished", "text", result.writer, "encoding", result.encoding);
  }
}
