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
final class Entry {
  /** One of selection, template, function and stream. A stream is read only once, and so cannot be copied. */
  final String kind;
  /** The name of the template or function, or the URI of the stream. */
  final String name;
  /** The initial match selection, or the function's arguments. */
  final List<XdmValue> values;

  private Entry(String kind, String name, List<XdmValue> values) {
    this.kind = kind;
    this.name = name;
    this.values = values;
  }

  static Entry selection(Sequence selection) {
    if (!(selection instanceof GroundedValue)) return new Entry("stream", null, Collections.emptyList());
    return new Entry("selection", null, Collections.singletonList(XdmValue.wrap(selection)));
  }

  static Entry template(StructuredQName name) {
    return new Entry("template", name.getEQName(), Collections.emptyList());
  }

  static Entry function(QName name, List<XdmValue> arguments) {
    return new Entry("function", name.getStructuredQName().getEQName(), arguments);
  }

  static Entry stream(Source source) {
    return new Entry("stream", source.getSystemId(), Collections.emptyList());
  }
}
