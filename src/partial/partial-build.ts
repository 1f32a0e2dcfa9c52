import type { ModuleText } from '../engine/engine';
import { type LaidBlock, type Layout, type LayoutSpan, modeKey } from './layout';
import { groupStubs, type StubRule } from './shared-stubs';

export interface PartialBuild {
  modules: ModuleText[];
  /** For each stub that stands for several blocks, the indexes of those blocks. */
  sharedStubs: Map<number, number[]>;
}

type Cut = [...LayoutSpan, replacement?: string];

/**
 * Cuts the stylesheet down to the `open` blocks, with stubs for all others. An open block's parent must be open too.
 * Every line keeps its number. `entries` are the keys of the template or mode that the run starts with.
 */
export function partialBuildOf(layout: Layout, open: Set<number>, entries: string[], sharesStubs = true): PartialBuild {
  const named = namedKeys(layout, open, entries);
  const cuts: Cut[] = layout.blocks.flatMap((block, index) => cutsOf(block, open.has(index), named));
  const rules = layout.blocks.flatMap(({ template }, index): StubRule[] =>
    template?.modes.some((mode) => named.has(mode))
      ? [{ index, template, isStub: !open.has(index) && !named.has(template.name) }]
      : [],
  );
  const sharedStubs = new Map<number, number[]>();
  const textOf = ([module, start, end]: LayoutSpan): string => layout.modules[module]?.text.slice(start, end) ?? '';
  for (const group of sharesStubs ? groupStubs(rules) : []) {
    const patterns = group.map(({ template }) => template.pattern as LayoutSpan);
    const indexes = group.map(({ index }) => index);
    cuts.push([...(patterns.at(-1) as LayoutSpan), patterns.map(textOf).join('|')]);
    cuts.push(...group.slice(0, -1).map(({ template }) => template.whole));
    sharedStubs.set(indexes.at(-1) as number, indexes);
  }
  const modules = layout.modules.map(({ uri, text }, index) => ({
    uri,
    text: without(
      text,
      cuts.filter(([module]) => module === index),
    ),
  }));
  return { modules, sharedStubs };
}

/**
 * The spans of a block to cut out. A template that is called by name keeps its parameters, which the compiler checks
 * each call against. A rule that could fire keeps its pattern, so that the run reaches its stub and not another rule.
 */
function cutsOf({ stub, body, template }: LaidBlock, isOpen: boolean, named: Set<string | undefined>): LayoutSpan[] {
  const cuts = isOpen ? [stub] : body;
  if (!template) return cuts;
  const { name, modes, earlyStub, whole } = template;
  if (isOpen || named.has(name)) return [earlyStub, ...cuts];
  const params: LayoutSpan = [stub[0], earlyStub[2], stub[2]];
  return [modes.some((mode) => named.has(mode)) ? params : whole, ...cuts];
}

/** The keys of the templates and modes that the partial build's code names. */
function namedKeys({ blocks, uses }: Layout, open: Set<number>, entries: string[]): Set<string | undefined> {
  const named = new Set([...uses, ...entries, modeKey('#all'), modeKey('#unnamed')]);
  for (const [index, block] of blocks.entries()) {
    if (!open.has(index)) continue;
    // An open template's own name counts too: the compiler reports a duplicate name only if it sees both templates.
    const { name = [], uses: ofDefaults = [] } = block.template ?? {};
    for (const key of [block.uses, ofDefaults, name].flat()) named.add(key);
  }
  const withCallingDefaults = blocks.flatMap(({ template }) => (template?.uses.length ? template : []));
  for (const key of named) {
    for (const use of withCallingDefaults.flatMap((each) => (each.name === key ? each.uses : []))) named.add(use);
  }
  return named;
}

function without(text: string, cuts: Cut[]): string {
  let rest = '';
  let at = 0;
  for (const [, start, end, replacement] of cuts.sort((a, b) => a[1] - b[1] || b[2] - a[2])) {
    if (start < at) continue;
    const lineEnds = text.slice(start, end).replace(/[^\n]+/g, '');
    rest += text.slice(at, start) + (replacement ?? (lineEnds && `<!--${lineEnds}-->`));
    at = end;
  }
  return rest + text.slice(at);
}
