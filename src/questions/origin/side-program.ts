import type { Element } from 'slimdom';
import { DETACHED_STRAND, MAIN_STRAND } from '../../engine/runtime/depth';
import { dbg, HOST, noCaller } from '../../engine/runtime/vocabulary';
import type { Probe, ProbeTable } from '../../instrument/probe-table';
import type { Place } from '../../problem';
import type { StylesheetDraft } from '../../program/stylesheet-draft';
import { createXslt, xsltChildren, xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import { mainModules } from '../../stylesheet/packages';
import type { Transformation } from '../../transformation/transformation';
import { transformationOf } from '../../transformation/transformation';
import type { ElementPlace } from '../../xml';
import { placeKey } from '../whole-run/passings';
import { wrapLiteralText } from './literal-text';
import { Marker } from './marker';
import type { Tap } from './taps';
import { Untraceable } from './untraceable';

/** The transformation, built to note what it writes. It pauses at `lastProbe` when it has written all. */
export interface SideProgram {
  transformation: Transformation;
  /** The taps of all programs. A pass adds its own when the run loads it. */
  taps: Tap[];
  lastProbe: number;
  /** The probe that the main package passes at each of its events. */
  notingProbe: number;
  /** By the `placeKey` of a text value template, the place of its probe in the real program. */
  realPlaces: Map<string, Place>;
}

/** The `element` of a probe that is passed once for each event. */
export const NOTING = 'event';

const START = dbg('start');
const TOP_PRIORITY = '999999999999';

/**
 * Builds and compiles the side program. `idle` holds the `placeKey`s of templates and functions that are known not to
 * run, and so need no compiling.
 */
export async function buildSideProgram(real: Transformation, idle: Set<string>): Promise<SideProgram> {
  const taps: Tap[] = [];
  const realPlaces = new Map<string, Place>();
  const { initialTemplate, initialMode, copy } = real.setup;
  if (copy?.startsWithOneTemplate === false) {
    throw new Untraceable('the build starts this run with a function or several items');
  }
  const transformation = await real.rebuilt(async (compiler) => {
    const stylesheet = await compiler.load();
    dropIdle(stylesheet, idle);
    const literalTexts = wrapLiteralText(stylesheet);
    for (const [element, real] of literalTexts) {
      if (real) realPlaces.set(placeKey(stylesheet.places.get(element) as Place), real);
    }
    const build = compiler.build(stylesheet).addProbes();
    const marker = new Marker(build, literalTexts, taps);
    addRuntime(build, marker);
    if (build.isPass) return build.foldProbes();

    const { root } = stylesheet.modules[0];
    const call = initialTemplate
      ? createXslt(root, 'call-template', { name: initialTemplate })
      : createXslt(root, 'apply-templates', { select: '.', mode: initialMode });
    const params = (copy?.templateParams ?? []).map((name) => {
      call.append(createXslt(root, 'with-param', { name, select: `$${name}` }));
      return createXslt(root, 'param', { name });
    });
    // A build can apply templates to any item.
    addStart(build, call, { params, match: copy ? '.' : '/' });
    marker.markStart(call, initialMode ?? build.table.defaultMode ?? '#unnamed');
    return build.foldProbes();
  });
  const setup = { ...transformation.setup, [initialTemplate ? 'initialTemplate' : 'initialMode']: START };
  const { probes } = transformation.programs.main.table;
  const notingProbe = probes.findIndex(({ element }) => element === NOTING);
  return {
    transformation: transformationOf({ ...transformation, setup }),
    taps,
    lastProbe: probes.length - 1,
    notingProbe,
    realPlaces,
  };
}

/** Adds taps to the user's code, and the rule that notes the work of the built-in rules. */
function addRuntime(build: StylesheetDraft, marker: Marker): void {
  const library = (name: string): string => build.addLibrary('engine', 'runtime', 'origin', name);
  const mains = mainModules(build.stylesheet);
  // These taps come first so that none with content has the number 0, which cannot be negated.
  const builtIns = mains.map((main) => ({ root: main.root, select: marker.builtInTap(main) }));
  marker.markAll();
  for (const [number, { root, select }] of builtIns.entries()) {
    root.append(createXslt(root, 'variable', { name: dbg('built-in'), select }));
    root.append(createXslt(root, 'include', { href: library('origin.xsl') }));
    addNoting(build, root, number === 0 && !build.isPass);
    if (mains.length === 1) root.prepend(createXslt(root, 'import', { href: library('built-in.xsl') }));
    else addBuiltInRule(root, number, build.table);
  }
}

/** The rule of built-in.xsl with its modes spelled out, as Saxon fails on `#all` beside a mode from another package. */
function addBuiltInRule(root: Element, packageNumber: number, { declarations, packages }: ProbeTable): void {
  const own = declarations.filter((each) => each.package === packageNumber && !each.isOverriding);
  const declared = Object.keys(packages[packageNumber]?.modes ?? {});
  const modes = new Set([...declared, ...own.flatMap(({ rule }) => rule?.modes ?? [])]);
  if (xsltName(root) !== 'package') modes.add('#unnamed');
  modes.delete('#all');
  const match = `.[count(${dbg('note')}($${dbg('built-in')},(),.)) gt 0]`;
  if (modes.size > 0)
    root.append(createXslt(root, 'template', { match, mode: [...modes].join(' '), priority: `-${TOP_PRIORITY}` }));
}

/** Declares `dbg:noting`; see origin.xsl. Where it `canCut`, it also starts the visits of a run that would fail. */
function addNoting(build: StylesheetDraft, root: Element, canCut: boolean): void {
  const { notation } = build;
  const noting = root.appendChild(createXslt(root, 'function', { name: dbg('noting') }));
  noting.append(
    createXslt(root, 'param', { name: 'tap' }),
    createXslt(root, 'variable', { name: 'layer', select: notation.frame(noCaller(DETACHED_STRAND), ['$tap']) }),
    createXslt(root, 'sequence', { select: notation.probe(addSite(build, NOTING), '$layer') }),
  );
  const test = `exists(Q{${HOST}}xsltDapKept('origin-cut')) and empty(Q{${HOST}}xsltDapKept('origin-round'))`;
  if (canCut) noting.appendChild(createXslt(root, 'if', { test })).append(visits(build, root));
}

function visits({ notation }: StylesheetDraft, root: Element): Element {
  const call = createXslt(root, 'call-template', { name: dbg('visits') });
  call.append(createXslt(root, 'with-param', { name: 'first', select: notation.frame(noCaller(MAIN_STRAND), []) }));
  return call;
}

function addSite({ stylesheet, table }: StylesheetDraft, element: string): number {
  const place = stylesheet.places.get(stylesheet.modules[0].root) as ElementPlace;
  const probe: Probe = {
    kind: 'site',
    element,
    place,
    parts: [],
    declaration: 0,
    scope: 0,
    context: 0,
    expressions: [],
    traits: [],
  };
  return table.probes.push(probe) - 1;
}

/** Adds the template that starts the run, and afterwards keeps it paused. */
function addStart(
  build: StylesheetDraft,
  call: Element,
  { params, match }: { params: Element[]; match: string },
): void {
  const { notation, stylesheet } = build;
  const { root } = stylesheet.modules[0];
  const pause = createXslt(root, 'function', { name: dbg('pause') });
  pause.append(
    createXslt(root, 'param', { name: 'layer' }),
    createXslt(root, 'sequence', { select: notation.probe(addSite(build, ''), '$layer') }),
  );
  root.append(
    pause,
    createXslt(root, 'include', { href: build.addLibrary('engine', 'runtime', 'origin', 'visits.xsl') }),
  );
  const visibility = xsltName(root) === 'package' ? 'public' : undefined;
  // Saxon treats the source differently when it starts with a rule or a named template, so start as the real run does.
  const isRule = xsltName(call) === 'apply-templates';
  const entry = isRule ? { match, mode: START, priority: TOP_PRIORITY } : { name: START, visibility };
  if (isRule) root.append(createXslt(root, 'mode', { name: START, visibility, 'use-accumulators': '#all' }));
  root.appendChild(createXslt(root, 'template', entry)).append(...params, call, visits(build, root));
}

/**
 * Removes the code that is known not to run. Rules go altogether, and what can be called by name keeps its signature.
 */
function dropIdle(stylesheet: Stylesheet, idle: Set<string>): void {
  for (const { element } of stylesheet.declarations) {
    const place = stylesheet.places.get(element);
    if (!place || !idle.has(placeKey(place)) || !element.parentElement) continue;
    const params = xsltChildren(element, 'param');
    for (const param of params) {
      param.replaceChildren();
      for (const name of ['as', 'select', 'required']) param.removeAttribute(name);
    }
    element.replaceChildren(...params, createXslt(element, 'sequence', { select: 'error()' }));
    if (!element.hasAttribute('name')) element.remove();
  }
  stylesheet.declarations = stylesheet.declarations.filter(({ element }) => element.parentElement);
}
