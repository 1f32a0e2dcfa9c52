import type { Element } from 'slimdom';
import { RAW_MARKS } from '../../engine/encode-result';
import { createXslt, xsltName } from '../../stylesheet/dom';
import { codeOf } from '../../stylesheet/expressions';
import type { Stylesheet } from '../../stylesheet/model';
import { callsOf, namesOf } from './call-graph';

const isRaw = (element: Element): boolean =>
  ['text', 'value-of'].includes(xsltName(element) ?? '') &&
  element.getAttribute('disable-output-escaping')?.trim() === 'yes';

/**
 * XSLT 1.0's processors remember `disable-output-escaping` in a result tree fragment, and the engines do not. So text
 * that can end up in one stands between two processing instructions, by which `encodeResult` finds it.
 */
export function markRawText(stylesheet: Stylesheet): void {
  const code = stylesheet.modules.flatMap(({ root }) => codeOf(root));
  if (!code.some(isRaw)) return;
  for (const element of [...codeForFragments(code, stylesheet)].filter(isRaw)) {
    const [start, end] = RAW_MARKS.map((name) => createXslt(element, 'processing-instruction', { name })) as [
      Element,
      Element,
    ];
    element.removeAttribute('disable-output-escaping');
    element.before(start);
    element.after(end);
  }
}

/** The elements that can run while a variable's or a parameter's content is made. */
function codeForFragments(code: Element[], { declarations }: Stylesheet): Set<Element> {
  const byName = new Map<string, Element[]>();
  for (const { element } of declarations) {
    for (const name of namesOf(element)) byName.set(name, [...(byName.get(name) ?? []), element]);
  }
  const holders = code.filter((each) => ['variable', 'param', 'with-param'].includes(xsltName(each) ?? ''));
  const found = new Set(holders.flatMap((holder) => holder.children));
  for (const element of found) {
    const callees = callsOf(element).flatMap((name) => byName.get(name) ?? []);
    for (const name of callsOf(element)) byName.delete(name);
    for (const next of [...element.children, ...callees]) found.add(next);
  }
  return found;
}
