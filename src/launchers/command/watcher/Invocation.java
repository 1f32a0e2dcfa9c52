package xsltdap;

import java.util.Collections;
import java.util.List;
import javax.xml.transform.Source;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.XdmValue;

/** How a transformation starts. */
final class Invocation {
  /** One of selection, template, function and stream. A stream is read only once, and so cannot be copied. */
  final String kind;
  /** The name of the template or function, or the URI of the stream. */
  final String name;
  /** The initial match selection, or the function's arguments. */
  final List<XdmValue> values;

  private Invocation(String kind, String name, List<XdmValue> values) {
    this.kind = kind;
    this.name = name;
    this.values = values;
  }

  static Invocation selection(Sequence selection) {
    if (!(selection instanceof GroundedValue)) return new Invocation("stream", null, Collections.emptyList());
    return new Invocation("selection", null, Collections.singletonList(XdmValue.wrap(selection)));
  }

  static Invocation template(StructuredQName name) {
    return new Invocation("template", name.getEQName(), Collections.emptyList());
  }

  static Invocation function(QName name, List<XdmValue> arguments) {
    return new Invocation("function", name.getStructuredQName().getEQName(), arguments);
  }

  static Invocation stream(Source source) {
    return new Invocation("stream", source.getSystemId(), Collections.emptyList());
  }
}
