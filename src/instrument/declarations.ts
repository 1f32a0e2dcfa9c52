import type { Element } from 'slimdom';
import { expandedNameOf, isStatic, tokensOf, xsltName } from '../stylesheet/dom';
import { asWritten } from '../stylesheet/expressions';
import type { TopLevel } from '../stylesheet/model';
import { isOverriding } from '../stylesheet/packages';
import { modeName } from './calls';
import { attributeSetsOf } from './instructions';
import type { Declaration } from './probe-table';
import { Key } from './reach';
import { arityOf, takesFocus } from './signatures';
import type { TableBuilder } from './table-builder';

const KINDS = ['template', 'function', 'variable', 'param', 'attribute-set', 'key', 'accumulator'];

export function holdsCode(element: Element): boolean {
  return KINDS.includes(xsltName(element) ?? '');
}

export function describeDeclaration(topLevel: TopLevel, order: number, builder: TableBuilder): Declaration {
  const { element, module, precedence, lowestImported } = topLevel;
  const kind = element.localName as Declaration['kind'];
  const label = element.getAttribute('name')?.trim();
  const name = label === undefined ? undefined : expandedNameOf(element);
  const arity = kind === 'function' ? arityOf(element) - Number(takesFocus(element)) : undefined;
  const rule = kind === 'template' ? ruleOf(element) : undefined;
  return {
    ...builder.collector().addTree(element).reach,
    ...{ kind, name, label, arity, rule, precedence, lowestImported, order },
    package: module.package ?? 0,
    isOverriding: isOverriding(element) || undefined,
    keys: keysOf(element),
    place: builder.placeOf(element),
    context: builder.contextOf(element, module.uri),
    isStatic: isStatic(element) || undefined,
    attributeSets: attributeSetsOf(element),
  };
}

function ruleOf(template: Element): Declaration['rule'] {
  const match = asWritten(template, 'match');
  if (match === null) return undefined;
  const modeLabel = template.getAttribute('mode')?.trim();
  const modes = tokensOf(modeLabel ?? '#default').map((token) => modeName(token, template));
  return { match, modes, modeLabel, priority: template.getAttribute('priority')?.trim() };
}

/** The keys by which other code can refer to a declaration; see `Key`. */
export function keysOf(declaration: Element): string[] {
  const name = expandedNameOf(declaration);
  switch (declaration.localName) {
    case 'template':
      return declaration.hasAttribute('match') ? [Key.template(name), Key.anyRule] : [Key.template(name)];
    case 'function':
      return [Key.function(name, arityOf(declaration)), Key.anyFunction];
    case 'attribute-set':
      return [Key.attributeSet(name)];
    case 'key':
      return [Key.anyKey];
    case 'accumulator':
      return [Key.anyAccumulator];
    default:
      return [Key.variable(name)];
  }
}
