package xsltdap;

import java.util.function.Consumer;
import net.sf.saxon.s9api.Message;
import net.sf.saxon.trans.XsltController;

/** Notes a transformation's messages on their way to the build's own handler, on Saxon 11 and later. */
final class MessageTap {
  static Object around(XsltController controller, WatchedRun run, Watcher.Plain plain) throws Throwable {
    Consumer<Message> own = controller.getMessageHandler();
    if (own == null) return plain.run();
    controller.setMessageHandler(message -> {
      String text = Messages.textOf(message.getContent());
      run.note(notes -> notes.messages.add(text, message.getLocation().getSystemId(), message.getLocation().getLineNumber()));
      own.accept(message);
    });
    try {
      return plain.run();
    } finally {
      controller.setMessageHandler(own);
    }
  }
}
