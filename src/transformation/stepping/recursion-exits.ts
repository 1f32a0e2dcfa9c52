import type { ValueReference } from '../../engine/runtime/requests';
import type { Binding, Probe } from '../../instrument/probe-table';
import { Problem } from '../../problem';
import type { Expression } from '../../xpath/ast';
import { parseXPath } from '../../xpath/parser';
import type { StackFrame } from '../inspection/frame';
import type { Pause } from '../inspection/pause';
import { runtimeCode } from '../inspection/runtime-client';
import { cycleIn, FRAMES_EXAMINED } from './endless-recursion';

/** Values may come back only after several rounds, as when references lead in a circle. */
const FRAMES_COMPARED = 60;

/** The XSLT elements, kinds of expression and operators that always evaluate all that is in them. */
const UNCONDITIONAL_ELEMENTS = new Set(
  'attribute call-template comment copy-of element function message param sequence template text value-of variable'
    .split(' ')
    .map((name) => `xsl:${name}`),
);
const UNCONDITIONAL_KINDS = new Set('call context number parentheses step string unary variable'.split(' '));
const UNCONDITIONAL_OPERATORS = new Set('+ - * div idiv mod ||'.split(' '));

/**
 * Says in a sentence why the recursion at a pause has no way out, or gives nothing if it may have one. The answer only
 * holds for a run without extension functions, which can give something else each time.
 */
export async function whyNoExit(pause: Pause): Promise<string | undefined> {
  if (pause.ownFrameCount <= FRAMES_EXAMINED) return undefined;
  const innermost = await pause.frames(1, FRAMES_EXAMINED);
  const cycle = cycleIn(innermost.map(({ probeId }) => probeId));
  if (!cycle) return undefined;
  const callers = innermost.slice(cycle.start, cycle.start + Math.max(FRAMES_COMPARED, 2 * cycle.period));
  const round = callers.slice(0, cycle.period);
  if (round.every(alwaysRunsWhole)) return 'No condition can end it.';
  return (await repeatsItsInputs(pause, callers, round))
    ? 'It comes back to the same context and parameters.'
    : undefined;
}

async function repeatsItsInputs(pause: Pause, callers: StackFrame[], round: StackFrame[]): Promise<boolean> {
  const count = round.flatMap(inputsOf).length;
  if (count === 0) return true;
  const valueRef: ValueReference = {
    kind: 'computed',
    code: runtimeCode('repeats-first'),
    arguments: [{ kind: 'integer', value: count }, ...callers.flatMap(inputsOf)],
  };
  try {
    return (await pause.ask('json', { valueRef })) === true;
  } catch (error) {
    // A comparison of huge values can time out, which must not end the user's run.
    if (error instanceof Problem) return false;
    throw error;
  }
}

/** Whether all of a frame's code runs. The caller of a function that gives several parts can stop after any of them. */
function alwaysRunsWhole({ pause, declaration, probe: { declaration: index } }: StackFrame): boolean {
  const probes = pause.table.probes.filter((probe) => probe.declaration === index);
  const parts = probes.filter(
    ({ parent, element }) => parent === declaration.entry && !['xsl:variable', 'xsl:message'].includes(element),
  );
  return probes.every(isUnconditional) && (declaration.kind === 'template' || parts.length === 1);
}

function isUnconditional({ element, expressions, written = expressions }: Probe): boolean {
  const isWhole = (node: Expression | undefined): boolean =>
    node !== undefined &&
    (node.kind === 'binary' ? UNCONDITIONAL_OPERATORS.has(node.operator) : UNCONDITIONAL_KINDS.has(node.kind)) &&
    node.children.every(isWhole);
  const isPlain = UNCONDITIONAL_ELEMENTS.has(element) || !element.startsWith('xsl:');
  return isPlain && written.map(parseXPath).every(isWhole);
}

/** A caller's parameters, and the focus, groups and tunnel parameters that it hands on. Its variables follow from those. */
function inputsOf(caller: StackFrame): ValueReference[] {
  const slotsOf = (bindings: Binding[]): number[] =>
    bindings.flatMap(({ value }) => (value.kind === 'slot' ? value.slot : []));
  const scopes = caller.scopes();
  const inScopes = scopes.flatMap(({ scope: { focus, answers = {}, bindings }, slot }, index) => {
    const ofFocus = focus?.kind === 'own' ? [focus.item, focus.position ?? focus.item] : [];
    const params = index === scopes.length - 1 ? slotsOf(bindings) : [];
    return [...ofFocus, ...Object.values(answers), ...params].map(slot);
  });
  const tunnel = caller.tunnelOfCall().flatMap(({ binding, slot }) => slotsOf([binding]).map(slot));
  return [...inScopes, ...tunnel];
}
