// The only script that runs in the preview. It tells the extension the offset in the result of what the user has clicked.
(() => {
  const vscode = acquireVsCodeApi();
  // The page's elements can hide the document's own properties by their names.
  const caretAt = Document.prototype.caretRangeFromPoint.bind(document);

  const offsetOfText = ({ target, clientX, clientY }) => {
    const caret = caretAt(clientX, clientY);
    const text = caret?.startContainer;
    const mark = text?.nodeType === Node.TEXT_NODE && text.parentNode === target && text.previousSibling;
    const [, start] = (mark?.nodeType === Node.COMMENT_NODE && /^xslt-at (\d+)$/.exec(mark.data)) || [];
    if (!start) return undefined;
    // The caret is at the nearest text, also for a click far beside it.
    for (const index of [caret.startOffset, caret.startOffset - 1].filter((each) => each >= 0 && each < text.length)) {
      const character = new Range();
      character.setStart(text, index);
      character.setEnd(text, index + 1);
      const { left, right, top, bottom } = character.getBoundingClientRect();
      if (left - 1 <= clientX && clientX <= right + 1 && top <= clientY && clientY <= bottom)
        return { offset: Number(start), index };
    }
    return undefined;
  };

  addEventListener(
    'click',
    (event) => {
      // A drag selects text, and with Ctrl or Cmd a link is followed.
      if (!getSelection().isCollapsed || event.ctrlKey || event.metaKey) return;
      const start = Element.prototype.closest.call(event.target, '[data-xslt-at]')?.getAttribute('data-xslt-at');
      if (!start) return;
      event.preventDefault();
      event.stopPropagation();
      vscode.postMessage(offsetOfText(event) ?? { offset: Number(start), index: 0 });
    },
    true,
  );
})();
