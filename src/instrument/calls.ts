import type { Element } from 'slimdom';
import { CALLER, dbg, FIRST_SLOT } from '../engine/runtime/vocabulary';
import {
  createXslt,
  expandedNameOf,
  hasContent,
  inheritedAttribute,
  isYes,
  namespacesAt,
  xsltChildren,
} from '../stylesheet/dom';
import { stringLiteral } from '../xpath/ast';
import { expandName } from '../xpath/names';
import type { Liveness } from './liveness';
import type { CallSite } from './probe-table';
import type { InsertionPoint, TableBuilder } from './table-builder';
import { createTagged } from './tagged';

/**
 * Makes an instruction that calls templates pass them a call record, which includes the tunnel parameters that it sets.
 * Also describes the call in the probe table.
 */
export function passFrame(
  call: Element,
  select: string | null,
  id: number,
  point: InsertionPoint,
  builder: TableBuilder,
  liveness: Liveness,
): void {
  const callSite: CallSite = { kind: call.localName as CallSite['kind'], tunnel: [] };
  if (callSite.kind === 'apply-templates') {
    callSite.mode = modeName(call.getAttribute('mode') ?? '#default', call);
    callSite.select = select ?? 'child::node()';
    callSite.sorted = xsltChildren(call, 'sort').length > 0;
  }
  builder.probe(id).call = callSite;

  const { notation } = builder;
  const tunnel: string[] = [];
  const params = xsltChildren(call, 'with-param').filter((param) => !liveness.isIgnoredParam(param));
  // Where tunnel parameters move into variables, the parameters before them do too, to keep the order of evaluation.
  params.slice(0, params.findLastIndex(isTunnel) + 1).forEach((param, index) => {
    const variable = dbg(`argument${id}-${index}`);
    if (!notation.namesTunnelParameters) hoist(param, variable, call, builder);
    if (!isTunnel(param)) return;
    const type = param.getAttribute('as');
    const as = type ? { type, context: builder.contextOf(param, point.moduleUri) } : undefined;
    callSite.tunnel.push(builder.binding(param, { kind: 'slot', slot: FIRST_SLOT + callSite.tunnel.length, as }));
    tunnel.push(notation.namesTunnelParameters ? stringLiteral(expandedNameOf(param)) : `$${variable}`);
  });
  call.insertBefore(
    createTagged(call, 'with-param', { name: CALLER, tunnel: 'yes', select: notation.record(point.layer, id, tunnel) }),
    xsltChildren(call, 'fallback')[0] ?? null,
  );
}

/** A mode as `Q{uri}local`, `#unnamed`, `#current` or `#all`. */
export function modeName(token: string, element: Element): string {
  const written = token.trim() === '#default' ? (inheritedAttribute(element, 'default-mode') ?? '#unnamed') : token;
  return written.trim().startsWith('#') ? written.trim() : expandName(written, namespacesAt(element));
}

function isTunnel(param: Element): boolean {
  return isYes(param.getAttribute('tunnel'));
}

/**
 * Moves the value of an `xsl:with-param` into a variable before the call. The `as` stays on the parameter, so that a
 * type error has the same message.
 */
function hoist(param: Element, name: string, call: Element, builder: TableBuilder): void {
  const variable = createXslt(call.parentElement as Element, 'variable');
  const inherited = call.attributes.filter(({ name }) => !['select', 'mode'].includes(name));
  for (const attribute of [...inherited, ...param.attributes]) {
    if (['as', 'tunnel'].includes(attribute.name)) continue;
    variable.setAttributeNS(attribute.namespaceURI, attribute.name, attribute.value);
  }
  variable.setAttribute('name', name);
  if (param.hasAttribute('as') && (hasContent(param) || !param.hasAttribute('select'))) {
    variable.setAttribute('as', 'item()*');
  }
  variable.append(...param.childNodes);
  builder.movePlace(param, variable);
  call.before(variable);
  param.setAttribute('select', `$${name}`);
}
