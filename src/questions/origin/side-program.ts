import type { Element } from 'slimdom';
import { MAIN_STRAND } from '../../engine/runtime/depth';
import type { Notation } from '../../engine/runtime/notation';
import { dbg, noCaller } from '../../engine/runtime/vocabulary';
import type { Place } from '../../problem';
import { createXslt, xsltChildren, xsltName } from '../../stylesheet/dom';
import type { Stylesheet } from '../../stylesheet/model';
import { withBuild } from '../../transformation/replay/side-run';
import type { Transformation } from '../../transformation/transformation';
import { wrapLiteralText } from './literal-text';
import { Marker } from './marker';
import type { Tap } from './taps';

/** The launch, built to note what it writes, and to pause at `lastProbe` when it has written all. */
export interface SideProgram {
  transformation: Transformation;
  taps: Tap[];
  lastProbe: number;
}

const START = dbg('start');
const TOP_PRIORITY = '999999999999';

export const placeKey = ({ file, line, column }: Place): string => `${line}:${column} ${file}`;

/** `idle` holds the `placeKey`s of templates and functions that are known not to run, and so need no compiling. */
export async function buildSideProgram(real: Transformation, idle: Set<string>): Promise<SideProgram> {
  const { compiler } = real.programs.main;
  const stylesheet = await compiler.load();
  dropIdle(stylesheet, idle);
  const literalTexts = wrapLiteralText(stylesheet);
  const build = compiler.build(stylesheet).addProbes();
  const marker = new Marker(stylesheet, literalTexts);
  marker.markAll();

  const { root } = stylesheet.modules[0];
  const lastProbe = build.table.probes.length;
  const { initialTemplate, initialMode } = real.setup;
  const call = initialTemplate
    ? createXslt(root, 'call-template', { name: initialTemplate })
    : createXslt(root, 'apply-templates', { select: '.', mode: initialMode });
  addStart(root, call, lastProbe, build.notation);
  marker.markStart(call, initialMode ?? build.table.defaultMode ?? '#unnamed');

  root.prepend(createXslt(root, 'import', { href: build.addLibrary('engine', 'runtime', 'origin', 'origin.xsl') }));
  const transformation = await withBuild(real, build);
  const probeFlags = new Uint8Array(lastProbe + 1);
  const setup = { ...transformation.setup, [initialTemplate ? 'initialTemplate' : 'initialMode']: START, probeFlags };
  return { transformation: { ...transformation, setup }, taps: marker.taps, lastProbe };
}

/** Adds the template that starts the run, and the function by which origin.xsl pauses it. */
function addStart(root: Element, call: Element, lastProbe: number, notation: Notation): void {
  const visits = createXslt(root, 'call-template', { name: dbg('visits') });
  visits.append(createXslt(root, 'with-param', { name: 'first', select: notation.frame(noCaller(MAIN_STRAND), []) }));
  const pause = root.appendChild(createXslt(root, 'function', { name: dbg('pause') }));
  pause.append(
    createXslt(root, 'param', { name: 'layer' }),
    createXslt(root, 'sequence', { select: notation.probe(lastProbe, '$layer') }),
  );
  const visibility = xsltName(root) === 'package' ? 'public' : undefined;
  // Saxon treats the source differently in the two ways to start, so this one is the same as the real one.
  const isRule = xsltName(call) === 'apply-templates';
  const entry = isRule ? { match: '/', mode: START, priority: TOP_PRIORITY } : { name: START, visibility };
  if (isRule) root.append(createXslt(root, 'mode', { name: START, visibility, 'use-accumulators': '#all' }));
  root.appendChild(createXslt(root, 'template', entry)).append(call, visits);
}

/** Rules go altogether. What can be called by name keeps its signature. */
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
