import type { Invocation, ValueReference } from '../../engine/runtime/requests';
import { dbg } from '../../engine/runtime/vocabulary';
import type { CallSite, ContextFunction, Focus, ProbeTable } from '../../instrument/probe-table';
import { FN, XSLT } from '../../xpath/names';
import type { StackFrame } from './frame';
import { Unavailable } from './on-demand';
import { runtimeCode } from './runtime-client';

export interface FrameFocus {
  item: ValueReference;
  /** These two throw `Unavailable`. */
  position(): ValueReference;
  size(): Promise<ValueReference>;
}

const ONE: ValueReference = { kind: 'integer', value: 1 };
const GLOBAL_ITEM: ValueReference = { kind: 'global', index: -1 };

function unknown(): never {
  throw new Unavailable('not available, because asking would make the engine read ahead');
}

function untold(): never {
  throw new Unavailable('not available, because the engine does not tell how it came here');
}

/** Nothing where there is no context item. The focus of `current()` is the one that a whole expression starts with. */
export async function focusOf(start: StackFrame, isForCurrent = false): Promise<FrameFocus | undefined> {
  const authored = start.authored?.focus && start.locals().get(start.authored.focus);
  if (authored) {
    const item = await start.pause.debuggee.expressions.valueOf(authored);
    const isAbsent = (await start.pause.describe(item, 0)).kind === 'sequence';
    return isAbsent ? undefined : { item, position: () => ONE, size: async () => ONE };
  }
  for (let frame: StackFrame | undefined = start; frame; frame = await frame.caller()) {
    const scopes = frame.scopes();
    const whole = isForCurrent ? scopes.findIndex(({ scope }) => scope.startsExpression) : 0;
    const holder = scopes.slice(Math.max(whole, 0)).find(({ scope }) => scope.focus);
    const focus = holder?.scope.focus as Focus;
    if (!holder || focus.kind === 'absent') return undefined;
    if (focus.kind === 'global') break;
    if (focus.kind !== 'own') continue;

    const item = holder.slot(focus.item);
    const mayBeAbsent = frame.declaration.name !== undefined && focus.size.kind !== 'count';
    if (mayBeAbsent && (await frame.pause.describe(item, 0)).kind === 'sequence') return undefined;
    const position = (): ValueReference =>
      focus.position ? holder.slot(focus.position) : focus.size.kind === 'one' ? ONE : untold();
    const owner = frame;
    const size = async (): Promise<ValueReference> => {
      const { size } = focus;
      if (size.kind === 'slot') return holder.slot(size.slot);
      if (size.kind === 'count') return recompute(`count((${size.select}))`, owner.at(size.probe));
      if (size.kind === 'rule') return sizeInRule(owner, item, position());
      return size.kind === 'one' ? ONE : unknown();
    };
    return { item, position, size };
  }
  if (!start.pause.invocation.hasContextItem || start.pause.table.hasNoGlobalItem) return undefined;
  return { item: GLOBAL_ITEM, position: () => ONE, size: async () => ONE };
}

function recompute(select: string, frame: StackFrame): Promise<ValueReference> {
  return frame.pause.debuggee.expressions.harmless(select, frame);
}

/** The main program has its source as the global context item. Without one, only an item in the source leads to it. */
async function initialSelection(frame: StackFrame, item: ValueReference): Promise<ValueReference> {
  const { table, invocation, debuggee } = frame.pause;
  if (!table.hasNoGlobalItem || invocation.number > 0) return { kind: 'selection' };
  return debuggee.expressions.reference(`Q{${FN}}root($${dbg('item')})`, frame, { [dbg('item')]: item });
}

async function sizeInRule(frame: StackFrame, item: ValueReference, position: ValueReference): Promise<ValueReference> {
  let caller = await frame.caller();
  // A recursion can be 100,000 calls deep, too many to ask each for the focus that it only hands on.
  while (caller?.probe.call?.kind === 'call-template' && hasFocusOfRule(caller)) caller = await caller.caller();
  const call = caller?.probe.call;
  let selected: ValueReference;
  if (!caller) selected = await initialSelection(frame, item);
  else if (call?.kind === 'apply-templates') selected = await recompute(call.select as string, caller);
  else {
    const outer = (await focusOf(caller)) ?? untold();
    const isSame: ValueReference = {
      kind: 'computed',
      code: runtimeCode('is-same-item'),
      arguments: [outer.item, item],
    };
    if (call?.kind === 'call-template' || (await frame.pause.ask('json', { valueRef: isSame }))) return outer.size();
    selected = outer.item;
  }
  const sorted: ValueReference = { kind: 'integer', value: call?.sorted ? 1 : 0 };
  const valueRef: ValueReference = {
    kind: 'computed',
    code: runtimeCode('rule-size'),
    arguments: [selected, sorted, item, position],
  };
  const value = await frame.pause.ask('json', { valueRef });
  return typeof value === 'number' ? { kind: 'integer', value } : untold();
}

function hasFocusOfRule(frame: StackFrame): boolean {
  const focus = frame.scopes().find(({ scope }) => scope.focus)?.scope.focus;
  return focus?.kind === 'own' && focus.size.kind === 'rule';
}

/** A group or a regex match, which called templates see and functions do not. */
export async function contextAnswer(start: StackFrame, name: ContextFunction): Promise<ValueReference | undefined> {
  if (!start.pause.table.scopes.some(({ answers }) => answers?.[name])) return undefined;
  // A group without a key hides the key of an outer group. Merge groups are not passed on at all.
  const decider = name === 'current-grouping-key' ? 'current-group' : name;
  for (let frame: StackFrame | undefined = start; frame; frame = await frame.caller()) {
    const holder = frame.scopes().find(({ scope }) => scope.answers?.[decider]);
    const slot = holder?.scope.answers?.[name];
    if (holder) return slot ? holder.slot(slot) : undefined;
    if (frame.declaration.kind !== 'template' || name.startsWith('current-merge')) break;
  }
  return undefined;
}

/** The current mode: a name or `#unnamed`. Throws `Unavailable`. */
export async function modeOf(start: StackFrame): Promise<string> {
  const { invocation, table } = start.pause;
  const hasModes =
    invocation.initialMode ?? table.defaultMode ?? table.probes.some(({ call }) => call?.mode?.startsWith('Q{'));
  if (!hasModes) return '#unnamed';
  let frame = start;
  while (frame.declaration.kind === 'template') {
    const caller = await frame.caller();
    const call: CallSite | undefined = caller?.probe.call;
    if (call?.mode && call.mode !== '#current') return call.mode;
    if (caller) frame = caller;
    else return initialModeOf(invocation, table);
  }
  // An attribute set keeps the mode of the instruction that uses it, which is not known.
  return frame.declaration.kind === 'attribute-set' ? untold() : '#unnamed';
}

/** The mode that a run started in. `fn:transform` can also name it as `xsl:unnamed` or `xsl:default`. */
export function initialModeOf(
  { initialMode }: Pick<Invocation, 'initialMode'>,
  { defaultMode = '#unnamed' }: ProbeTable,
): string {
  if (initialMode === `Q{${XSLT}}unnamed`) return '#unnamed';
  return !initialMode || initialMode === `Q{${XSLT}}default` ? defaultMode : initialMode;
}
