import { ARRAYS, type Notation } from '../engine/runtime/notation';
import { expandedNameOf, xsltName } from '../stylesheet/dom';
import type { Stylesheet, TopLevel } from '../stylesheet/model';
import { type Package, packagesOf } from '../stylesheet/packages';
import { Bodies } from './bodies';
import { bindProbes } from './bound-probes';
import { watchBuiltInRules } from './built-in-rules';
import { modeName } from './calls';
import { describeDeclaration, holdsCode } from './declarations';
import { Frames } from './frames';
import { Functions } from './functions';
import { joinRuntime } from './join-runtime';
import { Liveness } from './liveness';
import { addPackageAccess } from './package-access';
import { PackageCalls } from './package-calls';
import { packageScopes } from './package-scopes';
import { addPatternFunctions } from './pattern-functions';
import type { Declaration, PackageScope, ProbeTable } from './probe-table';
import { TableBuilder } from './table-builder';
import { isTagged } from './tagged';

export interface InstrumentOptions {
  notation?: Notation;
  /** Whether a function that a rewrite calls is free of side effects. */
  isPureFunction?(name: string): boolean;
  /** Whether the stylesheet runs inside another, through `fn:transform`. */
  isPass?: boolean;
}

/**
 * Adds probes to the trees of all modules, and returns the probe table. A stylesheet that already has probes is left as
 * it is, and its table is empty.
 */
export function instrument(
  stylesheet: Stylesheet,
  { notation = ARRAYS, isPureFunction = () => false, isPass = false }: InstrumentOptions = {},
): ProbeTable {
  const packages = packagesOf(stylesheet);
  const packageCalls = new PackageCalls(packages);
  const isKnownFunction = (name: string): boolean => packageCalls.names.has(name) || isPureFunction(name);
  const builder = new TableBuilder(stylesheet.places, isKnownFunction, notation);
  const { table } = builder;
  const { root } = stylesheet.modules[0];
  if (root.children.some(isTagged) || !['stylesheet', 'transform', 'package'].includes(xsltName(root) ?? '')) {
    return table;
  }

  const codes = packages.map(({ declarations }) =>
    lastOccurrences(declarations.filter(({ element }) => holdsCode(element))),
  );
  const globals = codes.map(globalsAmong);
  table.packages = packageScopes(
    packages,
    globals.flat().map(({ element }) => element),
  );
  for (const each of packages) {
    builder.package = packages.length > 1 ? each.number : undefined;
    const functions = new Functions(each, packageCalls);
    const code = codes[each.number] as TopLevel[];
    const first = table.declarations.length;
    table.globals.push(...(globals[each.number] as TopLevel[]).map((global) => first + code.indexOf(global)));
    instrumentCode(each, code, builder, functions, isPass);
    bindProbes(each);
    table.usesGeneratedIds ||= functions.usesGeneratedIds;
    const names = (globals[each.number] as TopLevel[]).map(({ element }) => expandedNameOf(element));
    joinRuntime(each, { names, firstIndex: globals.slice(0, each.number).flat().length });
    if (packages.length > 1) addPackageAccess(each, table.packages[each.number] as PackageScope);
  }
  table.defaultMode = modeName('#default', root);
  table.hasNoGlobalItem = packages[0]?.declarations.some(
    ({ element }) => xsltName(element) === 'global-context-item' && element.getAttribute('use')?.trim() === 'absent',
  );
  table.startsPasses = table.declarations.some(({ traits }) => traits.includes('pass'));
  // The programs of a run share one numbering of documents, and another of them may call generate-id().
  table.usesGeneratedIds ||= table.startsPasses || isPass;
  return table;
}

function instrumentCode(
  own: Package,
  code: TopLevel[],
  builder: TableBuilder,
  functions: Functions,
  isPass: boolean,
): void {
  const { declarations } = builder.table;
  const first = declarations.length;
  const templates = code.map(({ element }) => element).filter((element) => xsltName(element) === 'template');
  const liveness = new Liveness(new Map(templates.map((element) => [expandedNameOf(element), element])));
  for (const [order, topLevel] of code.entries()) {
    liveness.analyse(topLevel.element);
    declarations.push(describeDeclaration(topLevel, order, builder));
  }
  const bodies = new Bodies(builder, functions, liveness);
  const frames = new Frames(builder, functions, bodies, isPass);
  code.forEach(({ element, module }, order) => {
    const index = first + order;
    const point = { moduleUri: module.uri, declaration: index, scope: -1, layer: '', level: 0, locals: [] };
    frames.instrument(element, declarations[index] as Declaration, point);
    if (xsltName(element) === 'template') addPatternFunctions(element, index);
  });
  watchBuiltInRules(own, builder, frames, bodies);
}

/** The winning declaration of each global variable or parameter. Abstract ones are left out, as they have no value. */
function globalsAmong(code: TopLevel[]): TopLevel[] {
  const globals = code.filter(
    ({ element }) =>
      ['variable', 'param'].includes(element.localName) &&
      element.hasAttribute('name') &&
      element.getAttribute('visibility')?.trim() !== 'abstract',
  );
  const byName = new Map(globals.map((global) => [expandedNameOf(global.element), global]));
  return [...byName].flatMap(([name, global]) => (name.startsWith('Q{') ? global : []));
}

/** Keeps each declaration once. If a module is imported twice, the occurrence with the higher precedence counts. */
function lastOccurrences(declarations: TopLevel[]): TopLevel[] {
  const last = new Map(declarations.map((declaration) => [declaration.element, declaration]));
  return declarations.filter((declaration) => last.get(declaration.element) === declaration);
}
