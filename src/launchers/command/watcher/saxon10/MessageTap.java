package xsltdap;

import net.sf.saxon.trans.XsltController;

/** Notes no messages, as Saxon 10 streams each to its listener. They show only in a copy. */
final class MessageTap {
  static Object around(XsltController controller, WatchedRun run, Watcher.Plain plain) throws Throwable {
    return plain.run();
  }
}
