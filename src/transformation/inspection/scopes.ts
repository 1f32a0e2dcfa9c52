import type { ValueReference } from '../../engine/runtime/requests';
import type { Declaration } from '../../instrument/probe-table';
import { isXPathError, type Problem } from '../../problem';
import { stringLiteral } from '../../xpath/ast';
import { shortName } from '../../xpath/names';
import { contextAnswer, type FrameFocus, focusOf, modeOf } from './focus';
import { isNode } from './format';
import type { Bound, StackFrame } from './frame';
import { globalsAt } from './globals';
import { Unavailable } from './on-demand';
import type { Pause } from './pause';
import { runtimeCode } from './runtime-client';
import type { Scope } from './views';

/** A line of a scope, before its value is fetched. */
export interface ScopeEntry {
  name: string;
  /** Absent where no expression at this place would give the value. */
  evaluateName?: string;
  /** Plain text for what is no XDM value. It may throw a `Problem`, which then shows as the value. */
  value(): Promise<ValueReference | string>;
}

/** The errors by which an engine says that an accumulator does not apply to a document, or to a kind of node. */
const NOT_APPLICABLE = ['XTDE3362', 'XTTE3360'];

/** By frame and name. SaxonJS leaves an accumulator that fails half built, and then answers with an internal error. */
const accumulatorFailures = new WeakMap<Pause, Map<string, Problem>>();

export async function scopeEntries(scope: Scope['name'], frame: StackFrame): Promise<ScopeEntry[]> {
  if (scope === 'Context') return contextEntries(frame);
  if (scope === 'Globals') return globalEntries(frame);
  const locals = new Map([...frame.shownLocals()].filter(([, { binding }]) => frame.authorship.variableName(binding)));
  if (scope === 'Locals') return [...locals.values()].map((bound) => variableEntry(bound, frame, true));
  // Where the template declares one, it sees it converted, or else its default.
  const declared = new Map([...locals].filter(([, { binding }]) => binding.isTunnel));
  const all = new Map([...(await frame.tunnelParameters()), ...declared]);
  return [...all]
    .filter(([, { binding }]) => frame.authorship.variableName(binding))
    .map(([name, bound]) => variableEntry(bound, frame, declared.has(name)));
}

export function variableEntry(bound: Bound, frame: StackFrame, isVisible: boolean): ScopeEntry {
  return {
    name: `$${frame.authorship.variableName(bound.binding)}`,
    evaluateName: isVisible ? `$${shortName(bound.binding.name, frame.context.namespaces)}` : undefined,
    value: () => frame.pause.debuggee.expressions.valueOf(bound),
  };
}

function globalEntries(frame: StackFrame): ScopeEntry[] {
  const { pause } = frame;
  const locals = frame.locals();
  return [...globalsAt(pause.table, frame.context).values()]
    .flatMap((index): ScopeEntry | [] => {
      const declaration = pause.table.declarations[pause.table.globals[index] as number] as Declaration;
      const [name, label] = [declaration.name ?? '', frame.authorship.variableName(declaration)];
      if (!label) return [];
      const evaluateName = locals.has(name) ? undefined : `$${shortName(name, frame.context.namespaces)}`;
      return { name: `$${label}`, evaluateName, value: async () => pause.debuggee.onDemand.global(index, frame) };
    })
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

export async function pathOf(item: ValueReference, frame: Pick<StackFrame, 'pause'>): Promise<string> {
  const valueRef: ValueReference = { kind: 'computed', code: runtimeCode('node-path'), arguments: [item] };
  return String((await frame.pause.ask('json', { valueRef })) ?? '');
}

async function contextEntries(frame: StackFrame): Promise<ScopeEntry[]> {
  const entries: ScopeEntry[] = [];
  const add = (
    name: string,
    evaluateName: string | undefined,
    value: () => ValueReference | string | Promise<ValueReference | string>,
  ): void => {
    entries.push({ name, evaluateName, value: async () => value() });
  };
  const focus = await focusOf(frame);
  const atNode = focus && isNode(await frame.pause.describe(focus.item, 0));
  if (!focus) add('item', undefined, () => 'absent: there is no context item here');
  else {
    add('item', '.', () => focus.item);
    if (atNode) add('path', undefined, () => pathOf(focus.item, frame));
  }
  // The loops and modes of generated code are not the author's.
  if (frame.authorship.shownFor(frame.probe.place)?.name) return entries;
  if (focus) {
    add('position', 'position()', focus.position);
    add('size', 'last()', () => sizeOf(focus, frame));
  }
  add('mode', undefined, async () => shortName(await modeOf(frame), frame.context.namespaces));

  for (const name of ['current-group', 'current-grouping-key', 'current-merge-group', 'current-merge-key'] as const) {
    const answer = await contextAnswer(frame, name);
    if (answer) add(`${name}()`, `${name}()`, () => answer);
  }
  const groups = await contextAnswer(frame, 'regex-group');
  const matched = groups ? await frame.pause.describe(groups, 0) : undefined;
  for (let index = 0; groups && index < (matched?.size ?? 1); index++) {
    add(`regex-group(${index})`, `regex-group(${index})`, () =>
      matched?.size ? { kind: 'member', of: groups, index } : groups,
    );
  }
  return atNode ? [...entries, ...accumulatorEntries(frame)] : entries;
}

/** The run has not counted the items, and may never come to the one that fails. */
async function sizeOf(focus: FrameFocus, { pause }: StackFrame): Promise<ValueReference> {
  try {
    const size = await focus.size();
    if (size.kind === 'computed') await pause.describe(size, 0);
    return size;
  } catch (error) {
    if (!isXPathError(error)) throw error;
    throw new Unavailable(`not available, because counting the items fails: ${error.describe()}`);
  }
}

function accumulatorEntries(frame: StackFrame): ScopeEntry[] {
  const { pause } = frame;
  const accumulators = pause.table.declarations.filter(
    (each) => each.kind === 'accumulator' && each.package === frame.declaration.package,
  );
  const isAccumulating = accumulators.some(({ strand }) => strand === pause.strand);
  const names = new Set(accumulators.map(({ name = '' }) => shortName(name, frame.context.namespaces)));
  return [...names].flatMap((name) =>
    ['before', 'after'].map((phase): ScopeEntry => {
      const call = `accumulator-${phase}(${stringLiteral(name)})`;
      const value = async (): Promise<ValueReference> => {
        if (isAccumulating) throw new Unavailable('not evaluated yet: accumulators are being computed');
        return accumulatorValue(name, call, frame);
      };
      return { name: call, evaluateName: call, value };
    }),
  );
}

async function accumulatorValue(name: string, call: string, frame: StackFrame): Promise<ValueReference> {
  const { pause } = frame;
  const failures = accumulatorFailures.get(pause) ?? new Map<string, Problem>();
  accumulatorFailures.set(pause, failures);
  const key = `${frame.index} ${name}`;
  if (failures.has(key)) throw failures.get(key);
  try {
    const value = await pause.debuggee.expressions.harmless(call, frame);
    await pause.describe(value, 0);
    return value;
  } catch (error) {
    if (!isXPathError(error)) throw error;
    if (NOT_APPLICABLE.includes(error.code)) throw new Unavailable(`not available here: ${error.message}`);
    failures.set(key, error);
    throw error;
  }
}
