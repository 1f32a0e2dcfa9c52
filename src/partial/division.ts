import { setTimeout as nextTurn } from 'node:timers/promises';
import { hashOf } from '../cache/cache';
import type { Compiled, ModuleText } from '../engine/engine';
import { COMPACT_ARRAYS } from '../engine/runtime/notation';
import { HOST } from '../engine/runtime/vocabulary';
import type { LaunchConfig } from '../launch/config';
import type { Build } from '../program/build';
import type { Compilable, Compiler } from '../program/compiler';
import { elementsIn, namespacesAt, xsltChildren, xsltName } from '../stylesheet/dom';
import type { Stylesheet } from '../stylesheet/model';
import { type FoundPart, findParts, insertMark } from './blocks';
import { type Layout, layOut } from './layout';
import { excerptOf } from './partial-build';
import { Selection, sizeOf } from './selection';
import type { Experience } from './usage-profile';

/** A smaller stylesheet compiles whole in about twenty seconds, and one input uses much of it. */
const FEWEST_ELEMENTS = 2500;
const FEWEST_TEMPLATES = 50;

/** Edited code is in every excerpt, so beyond this much of it a new scout pays. */
const MOST_EDITED = { share: 0.15, elements: 200 };

/** Their functions can have effects, which a rehearsal would repeat. */
const IMPURE_NAMESPACES = [HOST, 'http://saxonica.com/ns/interactiveXSLT'];

/** An instrumented stylesheet, ready to be cut into excerpts. */
export interface Division {
  /** A hash of the texts. */
  version: string;
  /** Only a launch that compiles needs it, and so it is read on demand. */
  layout(): Layout;
  experience: Experience;
  /** For a scout that is still being compiled. Rejects with the stylesheet's static error. */
  scout?: Promise<Compiled>;
}

/** For a SaxonJS build that has no probes yet. */
export function isDivisible({ stylesheet, size }: Build, wish: LaunchConfig['compile']): boolean {
  const roots = stylesheet.modules.map(({ root }) => root);
  const templates = roots.flatMap((root) => xsltChildren(root, 'template'));
  const isWanted =
    wish === 'auto' ? size >= FEWEST_ELEMENTS && templates.length >= FEWEST_TEMPLATES : wish === 'partial';
  const isPlain = (root: (typeof roots)[number]): boolean =>
    ['stylesheet', 'transform'].includes(xsltName(root) ?? '') && xsltChildren(root, 'use-package').length === 0;
  if (!isWanted || stylesheet.missing || !roots.every(isPlain)) return false;
  const scopes = new Set(roots.flatMap((root) => elementsIn(root).map(namespacesAt)));
  return ![...scopes].some((scope) => Object.values(scope).some((uri) => IMPURE_NAMESPACES.includes(uri)));
}

/** Adds the probes. Where much of the stylesheet is new, it starts a scout's compile first, which checks all of it. */
export async function divide(
  build: Build,
  compiler: Compiler,
  known: Experience | undefined,
  signal: AbortSignal,
): Promise<Division> {
  // Each step can take a second, and the adapter must answer requests in between.
  const inTurn = <Result>(step: () => Result): Promise<Result> =>
    nextTurn().then(() => {
      signal.throwIfAborted();
      return step();
    });
  dropDocumentation(build.stylesheet);
  const parts = await inTurn(() => findParts(build.stylesheet));
  const edited = sizeOf(editedParts(parts, known).map((index) => parts[index] as FoundPart));
  const isFamiliar = known && edited <= Math.max(MOST_EDITED.elements, MOST_EDITED.share * sizeOf(parts));
  const experience = isFamiliar
    ? known
    : { scout: { parts: idsOf(parts), calls: idsOf(parts.flatMap(({ calls }) => calls)) }, needs: {} };
  const { compiled: scout } = isFamiliar ? { compiled: undefined } : await compiler.begin(scoutOf(build, parts));
  await inTurn(() => build.addProbes(COMPACT_ARRAYS));
  await inTurn(() => build.foldProbes());
  const layout = await inTurn(() => layOut(build, parts));
  const version = hashOf(...layout.modules.flatMap(({ uri, text }) => [uri, text]));
  return { version, layout: () => layout, experience, scout };
}

const idsOf = (list: { id: string }[]): string[] => list.map(({ id }) => id);

/** The parts that the compiler has not checked as they are now. */
export function editedParts(parts: { id: string }[], experience: Experience | undefined): number[] {
  const checked = new Set(experience?.scout.parts);
  return parts.flatMap(({ id }, index) => (checked.has(id) ? [] : index));
}

/** All that can hold a new static error, without probes, so that the compiler's message quotes the user's own text. */
export function editedCode(build: Build, experience: Experience): Compilable {
  const parts = findParts(build.stylesheet);
  const { open } = new Selection(parts).add(editedParts(parts, experience));
  const texts = (shift?: number): ModuleText[] => excerptOf(layOut(build, parts, shift), open, [], false).modules;
  return { stylesheet: build.stylesheet, texts };
}

/** The compiler takes time even over what it ignores. `document('')` reads the user's file, and so still has it. */
function dropDocumentation({ modules }: Stylesheet): void {
  for (const element of modules.flatMap(({ root }) => root.children)) if (!xsltName(element)) element.replaceChildren();
}

function scoutOf(build: Build, parts: FoundPart[]): Compilable {
  const marks = parts.map(({ element }, index) => insertMark(element, index));
  const texts: ModuleText[] = build.texts();
  for (const mark of marks) mark.remove();
  return { stylesheet: build.stylesheet, texts: () => texts };
}
