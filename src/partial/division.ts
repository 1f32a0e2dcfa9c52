import { setTimeout as nextTurn } from 'node:timers/promises';
import { hashOf } from '../cache/hash';
import type { Executable, ModuleText } from '../engine/engine';
import { HOST } from '../engine/runtime/vocabulary';
import type { LaunchConfig } from '../launch/config';
import type { Compilable, Compiler } from '../program/compiler';
import type { StylesheetDraft } from '../program/stylesheet-draft';
import { elementsIn, namespacesAt, xsltChildren, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { type FoundBlock, findBlocks, insertMark } from './blocks';
import { type Layout, layOut } from './layout';
import { partialBuildOf } from './partial-build';
import { Selection, sizeOf } from './selection';
import type { UsageProfile } from './usage-profile';

/**
 * `auto` compiles a stylesheet below these sizes whole: that takes about twenty seconds, and one input uses much of it.
 */
const FEWEST_ELEMENTS = 2500;
const FEWEST_TEMPLATES = 50;

/** Every partial build must hold all code edited since the full check, so beyond this much a new full check pays. */
const MOST_EDITED = { share: 0.15, elements: 200 };

/** Functions in these namespaces can have side effects, which a dry run would repeat. */
const IMPURE_NAMESPACES = [HOST, 'http://saxonica.com/ns/interactiveXSLT'];

/** An instrumented stylesheet, ready to be cut into partial builds. */
export interface Division {
  /** A hash of the instrumented modules' texts. */
  version: string;
  /** The layout is read on demand, because only a launch that compiles needs it. */
  layout(): Layout;
  usage: UsageProfile;
  /** The full check, if this launch has started one. It rejects with the stylesheet's static error. */
  fullCheck?: Promise<Executable>;
}

/** Whether the stylesheet can and should be compiled in partial builds. `build` must have no probes yet. */
export function isDivisible({ stylesheet, size }: StylesheetDraft, setting: LaunchConfig['compile']): boolean {
  const roots = stylesheet.modules.map(({ root }) => root);
  const templates = roots.flatMap((root) => xsltChildren(root, 'template'));
  const isWanted =
    setting === 'auto' ? size >= FEWEST_ELEMENTS && templates.length >= FEWEST_TEMPLATES : setting === 'partial';
  const isPlain = (root: (typeof roots)[number]): boolean =>
    ['stylesheet', 'transform'].includes(xsltName(root) ?? '') && xsltChildren(root, 'use-package').length === 0;
  if (!isWanted || stylesheet.missing || !roots.every(isPlain)) return false;
  const scopes = new Set(roots.flatMap((root) => elementsIn(root).map(namespacesAt)));
  return ![...scopes].some((scope) => Object.values(scope).some((uri) => IMPURE_NAMESPACES.includes(uri)));
}

/**
 * Finds the blocks and adds the probes. If much of the stylesheet is new, it first starts a full check: a compile of
 * the whole stylesheet, with marks but no probes, that finds any static error.
 */
export async function divide(
  build: StylesheetDraft,
  compiler: Compiler,
  known: UsageProfile | undefined,
  signal: AbortSignal,
): Promise<Division> {
  // Each step can take a second, and the adapter must answer requests in between.
  const inTurn = <Result>(step: () => Result): Promise<Result> =>
    nextTurn().then(() => {
      signal.throwIfAborted();
      return step();
    });
  dropDocumentation(build.stylesheet);
  const blocks = await inTurn(() => findBlocks(build.stylesheet));
  const edited = sizeOf(editedBlocks(blocks, known).map((index) => blocks[index] as FoundBlock));
  const isFamiliar = known && edited <= Math.max(MOST_EDITED.elements, MOST_EDITED.share * sizeOf(blocks));
  const usage = isFamiliar
    ? known
    : { fullCheck: { blocks: idsOf(blocks), calls: idsOf(blocks.flatMap(({ calls }) => calls)) }, needs: {} };
  const { compiled: fullCheck } = isFamiliar
    ? { compiled: undefined }
    : await compiler.begin(fullCheckOf(build, blocks));
  await inTurn(() => build.addProbes(compiler.engine.notation({ isLarge: true })));
  await inTurn(() => build.foldProbes());
  const layout = await inTurn(() => layOut(build, blocks));
  const version = hashOf(...layout.modules.flatMap(({ uri, text }) => [uri, text]));
  return { version, layout: () => layout, usage, fullCheck };
}

const idsOf = (list: { id: string }[]): string[] => list.map(({ id }) => id);

/** The indexes of the blocks that are new or have changed since the last full check. */
export function editedBlocks(blocks: { id: string }[], usage: UsageProfile | undefined): number[] {
  const checked = new Set(usage?.fullCheck.blocks);
  return blocks.flatMap(({ id }, index) => (checked.has(id) ? [] : index));
}

/**
 * A partial build of the edited blocks, which are all that can hold a new static error. It has no probes, so that the
 * compiler's message quotes the user's own text.
 */
export function editedCode(build: StylesheetDraft, usage: UsageProfile): Compilable {
  const blocks = findBlocks(build.stylesheet);
  const { open } = new Selection(blocks).add(editedBlocks(blocks, usage));
  const texts = (places?: Stylesheet['places']): ModuleText[] =>
    partialBuildOf(layOut(build, blocks, places), open, [], false).modules;
  return { stylesheet: build.stylesheet, texts };
}

/**
 * Empties top-level elements that are not XSLT, because the compiler spends time even on what it ignores.
 * `document('')` reads the user's file, and so still sees their content.
 */
function dropDocumentation({ modules }: Stylesheet): void {
  for (const element of modules.flatMap(({ root }) => root.children)) if (!xsltName(element)) element.replaceChildren();
}

function fullCheckOf(build: StylesheetDraft, blocks: FoundBlock[]): Compilable {
  const marks = blocks.map(({ element }, index) => insertMark(element, index));
  const texts: ModuleText[] = build.texts();
  for (const mark of marks) mark.remove();
  return { stylesheet: build.stylesheet, texts: () => texts };
}
