import type { Element } from 'slimdom';
import type { ModuleText } from '../engine/engine';
import { HOST } from '../engine/runtime/vocabulary';
import { modeName } from '../instrument/calls';
import { Key } from '../instrument/reach';
import { originalOf } from '../instrument/unused-variables';
import type { StylesheetDraft } from '../program/stylesheet-draft';
import { createXslt, expandedNameOf, tokensOf, xsltName } from '../stylesheet/dom';
import { type Extent, serializeWithExtents } from '../stylesheet/serialize';
import { type Block, type FoundBlock, insertMark } from './blocks';
import { canShareStub } from './shared-stubs';

export type LayoutSpan = [module: number, start: number, end: number];

/**
 * The modules' texts, holding both the body and the stub of every block. A partial build is made by cutting one of the
 * two out for each block.
 */
export interface Layout {
  modules: ModuleText[];
  blocks: LaidBlock[];
  /** The keys of the templates and modes that are named by code outside all blocks. */
  uses: string[];
}

export interface LaidBlock extends Block {
  stub: LayoutSpan;
  /** The spans of the block's body, and of the generated functions that hold copies of its code. */
  body: LayoutSpan[];
  /** The keys of the templates and modes that the body names, without those of nested blocks. */
  uses: string[];
  template?: LaidTemplate;
}

/** The extra spans of a template. A partial build drops the whole template if no code names it or one of its modes. */
export interface LaidTemplate {
  whole: LayoutSpan;
  modes: string[];
  name?: string;
  /** A stub that stands before the parameters. A rule that is not called by name uses it, and loses its parameters. */
  earlyStub: LayoutSpan;
  /**
   * The `match` pattern, if the rule can share a stub: it has one mode, and the pattern would mean the same as a branch
   * of another rule's pattern in this module.
   */
  pattern?: LayoutSpan;
  /** The keys of the templates and modes that the parameters' defaults name. */
  uses: string[];
}

export const modeKey = (mode: string): string => `mode ${mode}`;

/** Adds the stubs to the module trees and serializes them. `places` is as for `StylesheetDraft.texts`. */
export function layOut(build: StylesheetDraft, found: FoundBlock[], places = build.stylesheet.places): Layout {
  const { modules } = build.stylesheet;
  const roots = modules.map(({ root }) => root);
  const stubs = found.map(({ element }, index) => insertStub(element, index, false));
  const earlyStubs = found.map(({ element }, index) =>
    xsltName(element) === 'template' ? insertStub(element, index, true) : [],
  );
  const { uses, ofBodies, ofDefaults, copies } = collectUses(roots, found, stubs);

  const wanted = new Set([
    ...found.map(({ element }) => element),
    ...stubs.flat(),
    ...earlyStubs.flat(),
    ...copies.flat(),
  ]);
  const extents = new Map<Element, Extent & { module: number }>();
  const texts = modules.map(({ uri, root }, module) => {
    const serialized = serializeWithExtents(root, places, wanted);
    for (const [element, extent] of serialized.extents) extents.set(element, { ...extent, module });
    return { uri, text: serialized.text };
  });
  const extentOf = (element?: Element): Extent & { module: number } =>
    extents.get(element as Element) as Extent & { module: number };
  const spanOf = (first?: Element, last = first): LayoutSpan => [
    extentOf(first).module,
    extentOf(first).start,
    extentOf(last).end,
  ];

  // With `on-multiple-match` a tie can be an error, whose message names the rules, so they cannot share stubs.
  const allowsTies = !build.stylesheet.declarations.some(({ element }) => element.hasAttribute('on-multiple-match'));
  const blocks = found.map(({ element, ...block }, index): LaidBlock => {
    const stub = spanOf(stubs[index]?.[0], stubs[index]?.at(-1));
    const body: LayoutSpan = [stub[0], stub[2], extentOf(element).contentEnd];
    const [first, last = first] = earlyStubs[index] ?? [];
    const template = first && {
      ...keysOf(element),
      whole: spanOf(element),
      earlyStub: spanOf(first, last),
      pattern: allowsTies && canShareStub(element) ? patternOf(spanOf(element), texts) : undefined,
      uses: [...(ofDefaults[index] ?? [])],
    };
    const copied = (copies[index] ?? []).map((copy) => spanOf(copy));
    return { ...block, stub, body: [body, ...copied], uses: [...(ofBodies[index] ?? [])], template };
  });
  return { modules: [...texts, ...build.libraryTexts()], blocks, uses: [...uses] };
}

function insertStub(body: Element, index: number, isBeforeParams: boolean): Element[] {
  const mark = insertMark(body, index, isBeforeParams);
  if (!body.hasAttribute('as')) return [mark];
  // A typed body must yield a value. The compiler knows no type for this call, and so accepts it for any `as`.
  const anything = createXslt(body, 'sequence', { select: `Q{${HOST}}xsltDapKept('')` });
  mark.after(anything);
  return [mark, anything];
}

function keysOf(template: Element): Pick<LaidTemplate, 'name' | 'modes'> {
  const modes = template.hasAttribute('match') ? tokensOf(template.getAttribute('mode') ?? '#default') : [];
  const name = template.hasAttribute('name') ? Key.template(expandedNameOf(template)) : undefined;
  return { name, modes: modes.map((token) => modeKey(modeName(token, template))) };
}

/** Finds the value of a template's `match`. A text search is safe, because quotes inside values are escaped. */
function patternOf([module, start]: LayoutSpan, texts: ModuleText[]): LayoutSpan {
  const { text } = texts[module] as ModuleText;
  const from = text.indexOf(' match="', start) + ' match="'.length;
  return [module, from, text.indexOf('"', from)];
}

interface Uses {
  uses: Set<string>;
  /** `ofBodies`, `ofDefaults` and `copies` each have one entry per block, at the block's index. */
  ofBodies: Set<string>[];
  ofDefaults: Set<string>[];
  copies: Element[][];
}

function collectUses(roots: Element[], blocks: FoundBlock[], stubs: Element[][]): Uses {
  const indexes = new Map(blocks.map(({ element }, index) => [element, index]));
  const sets = (): Set<string>[] => blocks.map(() => new Set());
  const all: Uses = { uses: new Set(), ofBodies: sets(), ofDefaults: sets(), copies: blocks.map(() => []) };
  const visit = (element: Element, uses: Set<string>): void => {
    const kind = xsltName(element);
    if (kind === 'call-template') uses.add(Key.template(expandedNameOf(element)));
    if (kind === 'apply-templates') uses.add(modeKey(modeName(element.getAttribute('mode') ?? '#default', element)));
    const index = indexes.get(element) ?? -1;
    let inner = (kind === 'template' && all.ofDefaults[index]) || uses;
    for (const child of element.children) {
      if (child === stubs[index]?.[0]) inner = all.ofBodies[index] as Set<string>;
      visit(child, inner);
    }
  };
  const blockAround = (element: Element | null | undefined): number =>
    element && xsltName(element) !== 'param' ? (indexes.get(element) ?? blockAround(element.parentElement)) : -1;

  for (const declaration of roots.flatMap((root) => root.children)) {
    const owner = blockAround(originalOf(declaration));
    all.copies[owner]?.push(declaration);
    if (xsltName(declaration)) visit(declaration, all.ofBodies[owner] ?? all.uses);
  }
  return all;
}
