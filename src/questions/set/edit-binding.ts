import type { Element } from 'slimdom';
import { dbg, HOST, USE } from '../../engine/runtime/vocabulary';
import { LEADING_PARTS } from '../../instrument/instructions';
import { createTagged, probeIn } from '../../instrument/tagged';
import type { Place } from '../../problem';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import type { Attributes } from '../../stylesheet/dom';
import { createXslt, expandedNameOf, hasContent, setAttributes, xsltName } from '../../stylesheet/dom';
import { codeOf, renamed } from '../../stylesheet/expressions';
import { replaceDeclarations } from '../../stylesheet/model';
import { XMLNS } from '../../xpath/names';
import { placeKey } from '../whole-run/passings';
import { FOCUS_OF_BINDING } from './value-as-code';

/** A value that takes the place of a variable's or a parameter's own. */
export interface BindingEdit {
  /** The declaration. */
  place: Place;
  /** For a local one, which of its bindings changes, counted from 1. With 0, none does. */
  turn?: number;
  /** The value as XPath, which may use `FOCUS_OF_BINDING`. */
  code: string;
  usesFocus: boolean;
}

/**
 * Makes the edits in a stylesheet that has its probes, so that the probe table stays that of the user's stylesheet. The old
 * value is not computed.
 */
export function editBindings(draft: StylesheetDraft, edits: BindingEdit[]): void {
  const { modules, places } = draft.stylesheet;
  const declarations = modules.flatMap(({ root }) =>
    codeOf(root)
      .filter((element) => ['variable', 'param'].includes(xsltName(element) ?? '') && places.has(element))
      .map((element) => ({ element, root, key: placeKey(places.get(element) as Place) })),
  );
  for (const [number, { element, root, key }] of declarations.entries()) {
    const own = edits.filter(({ place }) => placeKey(place) === key);
    const values = own.map((edit, index) => ({ ...edit, call: declareValue(edit, `${number}-${index}`, root) }));
    const [first] = values;
    if (!first) continue;
    if (first.turn === undefined) editGlobal(element, first.call, draft);
    else {
      draft.include('engine', 'runtime', 'turn.xsl');
      editLocal(element, values, edits.indexOf(own[0] as BindingEdit));
    }
  }
}

/** The value gets a function of its own, as its declaration can be in XPath 1.0. Gives a call of that. */
function declareValue({ code, usesFocus }: BindingEdit, suffix: string, root: Element): string {
  const name = dbg(`value${suffix}`);
  const declaration = root.appendChild(createTagged(root, 'function', { name, version: '3.0' }));
  declaration.append(
    createXslt(root, 'param', { name: FOCUS_OF_BINDING }),
    // The empty second item hides the type, so that a wrong one fails where the value is bound, and not in the compile.
    createXslt(root, 'sequence', { select: `(${code}), Q{${HOST}}xsltDapKept('nothing')` }),
  );
  return `${name}(${usesFocus ? '.' : '()'})`;
}

function editGlobal(element: Element, select: string, { stylesheet, table }: StylesheetDraft): void {
  const key = placeKey(stylesheet.places.get(element) as Place);
  for (const declaration of table.declarations.filter(({ place }) => placeKey(place) === key))
    Object.assign(declaration, { kind: 'variable', strand: undefined, traits: [], uses: [] });
  element.replaceChildren();
  element.setAttribute('select', select);
  if (xsltName(element) !== 'param') return;

  // A parameter becomes a variable, so that the launch's value does not count.
  const parent = element.parentElement as Element;
  const variable = renamed(element, createXslt(parent, 'variable'), stylesheet.places);
  variable.removeAttribute('required');
  if (xsltName(parent) !== 'stylesheet' && xsltName(parent) !== 'transform')
    variable.setAttribute('visibility', 'public');
  replaceDeclarations(stylesheet, (each) => (each === element ? [variable] : undefined));
}

/** `number` names the count of this declaration's bindings, in all programs. */
function editLocal(element: Element, values: { turn?: number; call: string }[], number: number): void {
  const parent = element.parentElement as Element;
  const turn = `$${dbg(`turn${number}`)}`;
  const isParam = xsltName(element) === 'param';
  const probe = probeIn(element.previousElementSibling);
  const round = isParam ? (xsltName(parent) === 'iterate' ? 'position()' : '()') : (probe?.layer ?? '()');
  const name = expandedNameOf(element);
  const count = createTagged(parent, 'variable', {
    name: turn.slice(1),
    select: `${dbg('turn')}('${number}',${round})`,
  });
  // Saxon computes a variable when it is first used, but the count must be taken here. The references that are never
  // evaluated keep it from inlining the variable, whose value could then not be shown.
  const use = createTagged(parent, 'sequence', {
    select: `${USE}(if (${turn} lt 0) then ($${name},$${name}) else ())`,
  });
  const orElse = (old: string): string =>
    `${values.map((value) => `if (${turn} = ${value.turn}) then ${value.call} else `).join('')}(${old})`;

  if (isParam) {
    const variable = createTagged(parent, 'variable', {});
    for (const attribute of element.attributes.filter((each) => each.name === 'as' || each.namespaceURI === XMLNS))
      variable.setAttributeNS(attribute.namespaceURI, attribute.name, attribute.value);
    setAttributes(variable, { name, select: orElse(`$${name}`) });
    parent.children.findLast((child) => LEADING_PARTS.has(xsltName(child) ?? ''))?.after(count, variable, use);
    return;
  }
  element.before(count);
  element.after(use);
  if (!hasContent(element)) {
    element.setAttribute(
      'select',
      orElse(element.getAttribute('select') ?? (element.hasAttribute('as') ? '()' : "''")),
    );
    return;
  }
  const choice = createXslt(element, 'choose');
  const add = (to: Element, name: string, attributes?: Attributes): Element =>
    to.appendChild(createXslt(element, name, attributes));
  for (const value of values)
    add(add(choice, 'when', { test: `${turn} = ${value.turn}` }), 'sequence', { select: value.call });
  const otherwise = add(choice, 'otherwise');
  (element.hasAttribute('as') ? otherwise : add(otherwise, 'document')).append(...element.childNodes);
  element.append(choice);
  if (!element.hasAttribute('as')) element.setAttribute('as', 'item()*');
}
