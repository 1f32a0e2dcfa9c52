package xsltdap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.sf.saxon.om.DocumentPool;
import net.sf.saxon.om.TreeInfo;

/** The documents that a transformation and its passes have loaded, which Saxon itself keeps in their pools. */
final class LoadedDocuments {
  private final WatchedRun run;

  LoadedDocuments(WatchedRun run) {
    this.run = run;
  }

  List<String> uris() {
    List<String> uris = new ArrayList<>();
    for (DocumentPool pool : pools()) uris.addAll(Internals.documentsIn(pool).keySet());
    return uris;
  }

  /** The URI under which the main stylesheet has a tree; null if it has none. */
  String uriOf(TreeInfo tree) {
    for (Map.Entry<String, TreeInfo> each : Internals.documentsIn(run.controller.getDocumentPool()).entrySet()) {
      if (each.getValue() == tree) return each.getKey();
    }
    return null;
  }

  /** Each pass loads a URI for itself, so of several trees this takes the one that was built next after that number. */
  TreeInfo find(String uri, long nextNumber) {
    TreeInfo first = null;
    TreeInfo next = null;
    for (DocumentPool pool : pools()) {
      TreeInfo tree = pool.find(uri);
      // A package that strips white space keeps its documents under a key with its name.
      if (tree == null) tree = Internals.documentsIn(pool).get(uri);
      if (tree == null) continue;
      if (first == null) first = tree;
      long number = tree.getDocumentNumber();
      if (number >= nextNumber && (next == null || number < next.getDocumentNumber())) next = tree;
    }
    return next == null ? first : next;
  }

  boolean isUnavailable(String uri) {
    return pools().stream().anyMatch(pool -> Internals.isUnavailableIn(pool, uri));
  }

  private List<DocumentPool> pools() {
    List<DocumentPool> pools = new ArrayList<>();
    pools.add(run.controller.getDocumentPool());
    pools.add(run.controller.getConfiguration().getGlobalDocumentPool());
    run.note(notes -> pools.addAll(notes.poolsOfPasses));
    return pools;
  }
}
