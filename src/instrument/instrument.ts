import type { Element } from 'slimdom';
import { ARRAYS, type Notation } from '../engine/runtime/notation';
import { dbg } from '../engine/runtime/vocabulary';
import { expandedNameOf, xsltName } from '../stylesheet/dom';
import type { Stylesheet, TopLevel } from '../stylesheet/model';
import { Bodies } from './bodies';
import { bindProbes } from './bound-probes';
import { modeName } from './calls';
import { describeDeclaration, holdsCode } from './declarations';
import { Frames } from './frames';
import { Functions } from './functions';
import { Liveness } from './liveness';
import { addPatternFunctions } from './pattern-functions';
import type { Declaration, ProbeTable } from './probe-table';
import { TableBuilder } from './table-builder';
import { createTagged, isTagged } from './tagged';

/** What the probes call, beside the host's functions. The caller supplies the module. */
export const RUNTIME_URI = 'file:///xslt-dap/runtime.xsl';

export interface InstrumentOptions {
  notation?: Notation;
  /** Names the functions without side effects that rewrites call. */
  isPureFunction?(name: string): boolean;
  /** Whether the stylesheet runs inside another, through `fn:transform`. */
  isPass?: boolean;
}

/** Adds probes to the trees of all modules. Trees that have them already stay as they are. */
export function instrument(
  stylesheet: Stylesheet,
  { notation = ARRAYS, isPureFunction = () => false, isPass = false }: InstrumentOptions = {},
): ProbeTable {
  const functions = new Functions(stylesheet);
  const builder = new TableBuilder(
    stylesheet.places,
    (name) => functions.names.has(name) || isPureFunction(name),
    notation,
  );
  const { table } = builder;
  const { root } = stylesheet.modules[0];
  if (root.children.some(isTagged) || !['stylesheet', 'transform', 'package'].includes(xsltName(root) ?? '')) {
    return table;
  }

  const code = lastOccurrences(stylesheet.declarations.filter(({ element }) => holdsCode(element)));
  const templates = code.map(({ element }) => element).filter((element) => xsltName(element) === 'template');
  const liveness = new Liveness(new Map(templates.map((element) => [expandedNameOf(element), element])));
  for (const [order, topLevel] of code.entries()) {
    liveness.analyse(topLevel.element);
    table.declarations.push(describeDeclaration(topLevel, order, builder));
  }
  const frames = new Frames(builder, functions, new Bodies(builder, functions, liveness), isPass);
  code.forEach(({ element, module }, index) => {
    const point = { moduleUri: module.uri, declaration: index, scope: -1, layer: '', level: 0, locals: [] };
    frames.instrument(element, table.declarations[index] as Declaration, point);
    if (xsltName(element) === 'template') addPatternFunctions(element, index);
  });
  bindProbes(stylesheet);
  table.defaultMode = modeName('#default', root);
  table.startsPasses = table.declarations.some(({ traits }) => traits.includes('pass'));
  // All programs of a run number their documents together, and any of the others may show an id.
  table.usesGeneratedIds = functions.usesGeneratedIds || table.startsPasses || isPass;

  const globals = new Map<string, number>();
  table.declarations.forEach(({ kind, name }, index) => {
    if (name?.startsWith('Q{') && (kind === 'variable' || kind === 'param')) globals.set(name, index);
  });
  table.globals = [...globals.values()];
  root.append(globalsFunction(root, [...globals.keys()]), createTagged(root, 'include', { href: RUNTIME_URI }));
  return table;
}

/** Of a module that is imported twice, the occurrence with the higher precedence counts. */
function lastOccurrences(declarations: TopLevel[]): TopLevel[] {
  const last = new Map(declarations.map((declaration) => [declaration.element, declaration]));
  return declarations.filter((declaration) => last.get(declaration.element) === declaration);
}

/** `dbg:global(n)` gives the nth global, which `xsl:evaluate` cannot see, without computing any other. */
function globalsFunction(root: Element, names: string[]): Element {
  const choose = (from: number, to: number): string => {
    if (to - from <= 1) return names[from] ? `$${names[from]}` : '()';
    const middle = (from + to) >> 1;
    return `if($${dbg('n')} lt ${middle})then ${choose(from, middle)} else ${choose(middle, to)}`;
  };
  const element = createTagged(root, 'function', { name: dbg('global') });
  element.append(createTagged(root, 'param', { name: dbg('n') }));
  element.append(createTagged(root, 'sequence', { select: choose(0, names.length) }));
  return element;
}
