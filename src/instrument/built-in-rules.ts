import type { Element } from 'slimdom';
import { MAIN_STRAND } from '../engine/runtime/depth';
import { CALLER, dbg, HOST } from '../engine/runtime/vocabulary';
import { isYes, xsltName } from '../stylesheet/dom';
import type { Module } from '../stylesheet/model';
import type { Package } from '../stylesheet/packages';
import { stringLiteral } from '../xpath/ast';
import { uriOf, XSLT } from '../xpath/names';
import type { Bodies } from './bodies';
import { modeName } from './calls';
import type { Frames } from './frames';
import { Layer } from './layers';
import type { Declaration, PackageScope, ProbeTable } from './probe-table';
import type { TableBuilder } from './table-builder';
import { createTagged } from './tagged';

const UNMATCHED = dbg('unmatched');
const LOWEST_PRIORITY = '-999999999999';
const MODE_NAME = /^(#unnamed|Q\{[^{}\s]*\}[\p{L}_][\p{L}\p{N}_.-]*)$/u;
const CATCH_ALL = /(^|\|)\s*(\*|node\(\)|\.)\s*($|\|)/;

/**
 * Adds a rule to each mode that ranks below all the user's, so that the engine tries it just before a built-in rule. Its
 * pattern tells the host, and does not match. Only a run that is to show such an element lets it match, as no rule could
 * hand on unknown parameters the way a built-in one does.
 */
export function watchBuiltInRules(own: Package, builder: TableBuilder, frames: Frames, bodies: Bodies): void {
  const { table } = builder;
  const scope = table.packages[own.number] as PackageScope;
  const modes = watchedModes(own, table, scope);
  if (modes.length === 0) return;
  const { module, precedence } = lowestModule(own);
  for (const mode of modes) {
    const copiesText = (scope.modes[mode]?.['on-no-match'] ?? 'text-only-copy') === 'text-only-copy';
    // Saxon tries a pattern that names a kind of node before the user's more general ones, so this one starts with `.`.
    const match = `.[. instance of node() and Q{${HOST}}xsltDapBuiltIn(.,${stringLiteral(mode)},${Number(copiesText)})]`;
    const rule = createTagged(module.root, 'template', { match, mode, priority: LOWEST_PRIORITY, version: '3.0' });
    module.root.appendChild(rule).append(createTagged(module.root, 'call-template', { name: UNMATCHED }));
    if (builder.notation.rulesOpenModes && isOnlyApplied(mode, own, table)) {
      own.root.append(createTagged(own.root, 'mode', { name: mode, visibility: 'private', version: '3.0' }));
    }
  }

  const template = own.root.appendChild(createTagged(own.root, 'template', { name: UNMATCHED }));
  template.append(
    createTagged(template, 'param', { name: CALLER, tunnel: 'yes', select: frames.noCaller(MAIN_STRAND) }),
  );
  const moduleUri = own.modules[0].uri;
  const declaration: Declaration = {
    ...{ kind: 'template', label: 'built-in rule', keys: [], traits: [], uses: [], package: own.number },
    ...{ precedence, lowestImported: precedence, order: -1 },
    place: builder.placeOf(template),
    context: builder.contextOf(template, moduleUri),
  };
  const layer = new Layer(builder);
  layer.focus({ kind: 'own', item: layer.slot('.'), position: layer.slot('position()'), size: { kind: 'rule' } });
  const start = { moduleUri, declaration: table.declarations.push(declaration) - 1, scope: -1, layer: '' };
  const point = layer.startFrame({ ...start, level: 0, locals: [] }, `$${CALLER}`);
  scope.builtInProbe = builder.addCallSite(template, point);
  bodies.content(template, point, scope.builtInProbe);
}

/** The package's own modes in which an element can be left to a built-in rule. */
function watchedModes({ number, root }: Package, table: ProbeTable, scope: PackageScope): string[] {
  const isOwn = (declaration?: Declaration): boolean => declaration?.package === number;
  const rules = table.declarations.filter(isOwn).flatMap(({ rule }) => rule ?? []);
  const applied = table.probes.flatMap(({ call, declaration }) =>
    call?.mode && isOwn(table.declarations[declaration]) ? call.mode : [],
  );
  const modes = new Set([...Object.keys(scope.modes), ...rules.flatMap((rule) => rule.modes), ...applied]);
  // A package may have to declare even its default mode.
  if (xsltName(root) !== 'package') modes.add(modeName('#default', root));
  const covered = rules.filter(({ match }) => takesEveryElement(match)).flatMap((rule) => rule.modes);
  if (covered.includes('#all')) return [];
  return [...modes].filter(
    (mode) =>
      MODE_NAME.test(mode) &&
      uriOf(mode) !== XSLT &&
      !covered.includes(mode) &&
      !(mode in scope.usedModes) &&
      !isYes(scope.modes[mode]?.streamable),
  );
}

/** Whether a stylesheet names a mode only to apply it. Where that is an error, a declaration of ours would hide it. */
function isOnlyApplied(mode: string, { number, root }: Package, table: ProbeTable): boolean {
  const mustDeclare = xsltName(root) === 'package' && isYes(root.getAttribute('declared-modes') ?? 'yes');
  if (mustDeclare || ['#unnamed', modeName('#default', root)].includes(mode)) return false;
  const hasRule = table.declarations.some(({ rule }) => rule?.modes.some((each) => [mode, '#all'].includes(each)));
  return !hasRule && !(mode in (table.packages[number] as PackageScope).modes);
}

function takesEveryElement(pattern: string): boolean {
  return !/[[]|\((?!\))/.test(pattern) && CATCH_ALL.test(pattern);
}

/** A module of the lowest import precedence. One that is imported twice counts with its higher precedence. */
function lowestModule({ declarations, modules }: Package): { module: Module; precedence: number } {
  const highest = new Map<Element, { module: Module; precedence: number }>(
    declarations.map(({ module, precedence }) => [module.root, { module, precedence }]),
  );
  return [...highest.values()].sort((a, b) => a.precedence - b.precedence)[0] ?? { module: modules[0], precedence: 0 };
}
