import type { Element, Text } from 'slimdom';
import { isBlank, isElement, isText } from './dom';

const piecesOfText = new WeakMap<Text, string[]>();

/** Takes the comments and processing instructions out of an element's children, and joins the text around them. */
export function removeComments(element: Element): void {
  let joined: Text | undefined;
  for (const node of [...element.childNodes]) {
    if (isElement(node)) joined = undefined;
    else if (isText(node) && !joined) joined = node;
    else {
      if (joined && isText(node)) {
        piecesOfText.set(joined, [...(piecesOfText.get(joined) ?? [joined.data]), node.data]);
        joined.appendData(node.data);
      }
      element.removeChild(node);
    }
  }
}

/** A text as it would be if white space had been stripped on each side of a comment by itself. */
export function strippedBesideComments(text: Text): string {
  const pieces = piecesOfText.get(text);
  return pieces ? pieces.filter((piece) => !isBlank(piece)).join('') : text.data;
}
