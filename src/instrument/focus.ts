import type { Element } from 'slimdom';
import { xsltChildren, xsltName } from '../stylesheet/dom';
import { type Expression, walk } from '../xpath/ast';
import { ERR } from '../xpath/names';
import { parseXPath } from '../xpath/parser';
import { Layer } from './layers';
import type { FocusSize } from './probe-table';
import type { TableBuilder } from './table-builder';

const ERROR_VARIABLES = ['code', 'description', 'value', 'module', 'line-number'];

/** The layer for the body of a loop or branch, or undefined if that body has no focus or variables of its own. */
export function layerForBody(element: Element, probe: number, builder: TableBuilder): Layer | undefined {
  const layer = new Layer(builder);
  const focus = (size: FocusSize): Layer =>
    layer.focus({ kind: 'own', item: layer.slot('.'), position: layer.slot('position()'), size });
  const last = (): FocusSize => ({ kind: 'slot', slot: layer.slot('last()') });
  const select = element.getAttribute('select') ?? '';

  switch (xsltName(element)) {
    case 'for-each':
      // A loop that a rewrite added only sets the focus that the frame has already.
      return builder.isWritten(element) ? focus({ kind: 'count', probe, select }) : undefined;
    case 'iterate':
      for (const param of xsltChildren(element, 'param')) layer.variable(param);
      return focus({ kind: 'count', probe, select });
    case 'on-completion':
      for (const param of xsltChildren(element.parentElement as Element, 'param')) layer.variable(param);
      return layer.focus({ kind: 'absent' });
    case 'for-each-group':
      if (element.hasAttribute('group-by') || element.hasAttribute('group-adjacent')) {
        layer.answer('current-grouping-key');
      }
      return focus(groupsCanBeCounted(element) ? last() : { kind: 'unknown' }).answer('current-group');
    case 'matching-substring':
      return focus(last()).answer(
        'regex-group',
        `(0 to ${groupCount(element.parentElement as Element)})!regex-group(.)`,
      );
    case 'non-matching-substring':
      return focus(last()).answer('regex-group', '()');
    case 'merge-action':
      return focus({ kind: 'unknown' }).answer('current-merge-group').answer('current-merge-key');
    case 'copy':
    case 'source-document':
    case 'sort':
    case 'merge-key':
      return layer.focus({
        kind: 'own',
        item: layer.slot('.'),
        size: { kind: isSortKey(element) ? 'unknown' : 'one' },
      });
    case 'catch':
      for (const local of ERROR_VARIABLES) {
        const name = `Q{${ERR}}${local}`;
        const value = { kind: 'slot', slot: layer.slot(`$${name}`) } as const;
        layer.bind({ name, label: `err:${local}`, place: builder.placeOf(element), value });
      }
      return layer;
    default:
      return undefined;
  }
}

function isSortKey(element: Element): boolean {
  return xsltName(element) === 'sort' || xsltName(element) === 'merge-key';
}

/**
 * Whether it is safe to capture `last()` in an `xsl:for-each-group`. It is where all groups are formed before the first
 * is processed, or where forming them early can raise no error and write no message.
 */
function groupsCanBeCounted(element: Element): boolean {
  if (element.hasAttribute('group-by') || xsltChildren(element, 'sort').length > 0) return true;
  if (element.hasAttribute('group-adjacent')) return false;
  const pattern = element.getAttribute('group-starting-with') ?? element.getAttribute('group-ending-with');
  return [element.getAttribute('select'), pattern].every((text) => onlyNavigates(parseXPath(text ?? '')));
}

function onlyNavigates(expression: Expression | undefined): boolean {
  if (!expression) return false;
  let navigates = true;
  walk(expression, (node) => {
    const joinsPaths = node.kind === 'binary' && ['/', '//', '|'].includes(node.operator);
    navigates &&= joinsPaths || node.kind === 'step' || node.kind === 'root' || node.kind === 'context';
  });
  return navigates;
}

/** An upper bound on the number of groups in the regular expression, or a guess of 20 if that is computed. */
function groupCount(analyzeString: Element): number {
  const regex = analyzeString.getAttribute('regex') ?? '';
  const isComputed = regex.replaceAll('{{', '').includes('{');
  return isComputed ? 20 : regex.split('(').length - 1;
}
