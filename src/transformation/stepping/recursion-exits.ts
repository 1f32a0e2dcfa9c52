import type { ValueReference } from '../../engine/runtime/requests';
import type { Declaration, Probe, ProbeTable } from '../../instrument/probe-table';
import { Key } from '../../instrument/reach';
import { Problem } from '../../problem';
import type { Expression } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import { runtimeCode } from '../inspection/runtime-client';
import { cycleIn, FRAMES_EXAMINED } from './endless-recursion';

/** Values may come back only after several rounds, as when references lead in a circle. */
const FRAMES_COMPARED = 60;

/** The XSLT elements that always evaluate all that is in them. */
const UNCONDITIONAL = /^xsl:(call-template|function|message|param|sequence|template|text|value-of|variable)$/;

/**
 * Says in a sentence why the recursion at a pause is certain to be endless, or gives nothing if it may end. The answer
 * only holds for a run without extension functions, which can give something else each time.
 */
export async function whyNoExit(pause: Pause): Promise<string | undefined> {
  if (pause.ownFrameCount <= FRAMES_EXAMINED) return undefined;
  const stack = await pause.frames(1, pause.ownFrameCount - 1);
  const cycle = cycleIn(stack.slice(0, FRAMES_EXAMINED).map(({ probeId }) => probeId));
  if (!cycle) return undefined;
  const callers = stack.slice(cycle.start, cycle.start + Math.max(FRAMES_COMPARED, 2 * cycle.period));
  const round = callers.slice(0, cycle.period);
  const code = await declarationsRunSince(pause, (callers.at(-1) as StackFrame).depth);
  if (!code?.every(readsOnlyItemAndParameters)) return undefined;
  // An expression that calls a function can stop reading its result, even one that comes from xsl:call-template.
  const isReadWhole = stack.every(({ declaration }) => declaration.kind === 'template');
  const givesNoItem = round.every(({ declaration }) => declaration.kind === 'function');
  if ((isReadWhole || givesNoItem) && code.every((each) => runsAlike(each, round, pause.table))) {
    return 'No condition can end it.';
  }
  const repeats = isReadWhole && (await repeatsItsInputs(pause, callers, cycle.period));
  return repeats ? 'It comes back to the same context and parameters.' : undefined;
}

/** All that has run in the frame at this depth and inside it, or nothing if the trail does not reach so far back. */
async function declarationsRunSince(pause: Pause, depth: number): Promise<Declaration[] | undefined> {
  const { programs } = pause.debuggee.transformation;
  const trail = await pause.execution.trail();
  const start = trail.findLastIndex((moment) => moment.depth < depth);
  const probes = new Set(trail.slice(start).map(({ probe }) => probe));
  return start < 0 ? undefined : [...new Set([...probes].map((id) => programs.probe(id).in))];
}

/** The traits tell of the other inputs of a call, such as `last()`, groups, tunnel parameters and generated ids. */
function readsOnlyItemAndParameters({ traits, uses }: Declaration): boolean {
  return traits.every((trait) => trait === 'message') && !uses.includes(Key.anyFunction);
}

/**
 * Whether a declaration takes the same path without an error in every round. The only values that may change are
 * counters, in a call that never returns. Elsewhere, an `as` could convert their text to a type with a limit.
 */
function runsAlike(declaration: Declaration, round: StackFrame[], table: ProbeTable): boolean {
  const probes = table.probes.filter((probe) => table.declarations[probe.declaration] === declaration);
  const isFunction = declaration.kind === 'function';
  const mayCount = round.some((frame) => frame.declaration === declaration);
  const isSafe = (node: Expression | undefined, probe: Probe): boolean => {
    if (!node?.children.every((child) => isSafe(child, probe))) return false;
    if (node.kind === 'variable') return mayCount && (isFunction || !probe.builds);
    if (node.kind === 'call')
      return table.declarations.some(({ kind, label }) => kind === 'function' && label === node.name);
    if (node.kind !== 'binary') return ['context', 'number', 'parentheses', 'string'].includes(node.kind);
    return ['+', '-'].includes(node.operator) && node.children.some(({ kind }) => kind === 'number');
  };
  const isPlain = (probe: Probe): boolean =>
    (UNCONDITIONAL.test(probe.element) || !probe.element.startsWith('xsl:')) &&
    (probe.written ?? probe.expressions).every((text) => isSafe(parseXPath(text), probe));
  // The caller of a function can stop reading after any instruction, so a function may have only one beside its entry.
  return probes.every(isPlain) && (!isFunction || probes.length === 2);
}

async function repeatsItsInputs(pause: Pause, callers: StackFrame[], period: number): Promise<boolean> {
  const inputs = callers.map((frame, index) => inputsOf(frame, callers[(index + 1) % period] as StackFrame));
  const kinds = inputs.slice(0, period).flatMap((each) => each.map(([kind]) => kind));
  if (kinds.length === 0) return true;
  const valueRef: ValueReference = {
    kind: 'computed',
    code: runtimeCode('repeats-first'),
    arguments: [{ kind: 'strings', values: kinds }, ...inputs.flat().map(([, value]) => value)],
  };
  try {
    return (await pause.ask('json', { valueRef })) === true;
  } catch (error) {
    // A comparison of huge values can time out, which must not end the user's run.
    if (error instanceof Problem) return false;
    throw error;
  }
}

type RoundInput = [kind: 'given' | 'new text', value: ValueReference];

/** A frame's parameters and context items, from which its variables follow. `call` stands where its caller does. */
function inputsOf(frame: StackFrame, call: StackFrame): RoundInput[] {
  const texts = frame.pause.table.probes.filter(
    ({ parent, element }) => parent === call.probeId && element === 'xsl:value-of',
  );
  return frame.scopes().flatMap(({ scope: { focus, bindings }, slot }, index, scopes) => {
    const isOutermost = index === scopes.length - 1;
    const params = (isOutermost ? bindings : []).flatMap(({ label, value }): RoundInput[] => {
      const isNewText = texts.some(({ builds }) => builds === `the parameter $${label}`);
      return value.kind === 'slot' ? [[isNewText ? 'new text' : 'given', slot(value.slot)]] : [];
    });
    return focus?.kind === 'own' ? [...params, ['given', slot(focus.item)]] : params;
  });
}
