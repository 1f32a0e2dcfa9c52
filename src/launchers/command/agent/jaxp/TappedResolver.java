package xsltdap;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import javax.xml.transform.Source;
import javax.xml.transform.TransformerException;
import javax.xml.transform.URIResolver;

/** Stands in for a program's resolver during one compile or run, and notes what that gives. */
final class TappedResolver implements URIResolver {
  static final class Answer {
    String href;
    String base;
    TappedSource source;

    Map<String, Object> told() throws IOException, TransformerException {
      return Offers.fields("href", href, "base", base, "document", source.document());
    }
  }

  private static final ThreadLocal<List<Answer>> NOTES = new ThreadLocal<>();

  final URIResolver own;

  TappedResolver(URIResolver own) {
    this.own = own;
  }

  /** Saxon's default resolver does what the copy does, and Saxon knows it by its class. */
  static boolean suits(URIResolver own) {
    return own != null && !(own instanceof TappedResolver) && !own.getClass().getSimpleName().equals("StandardURIResolver");
  }

  /** Has this thread's answers added to a list from now on, and returns the list that had them before. */
  static List<Answer> noteIn(List<Answer> notes) {
    List<Answer> before = NOTES.get();
    NOTES.set(notes);
    return before;
  }

  @Override
  public Source resolve(String href, String base) throws TransformerException {
    Source given = own.resolve(href, base);
    List<Answer> notes = NOTES.get();
    if (given == null || href == null || notes == null) return given;
    Answer answer = new Answer();
    answer.href = href;
    answer.base = base;
    answer.source = new TappedSource(given, true);
    notes.add(answer);
    return answer.source.source;
  }
}
