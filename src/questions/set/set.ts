import type { Moment } from '../../engine/engine';
import { nearMiss } from '../../launch/attribute-group';
import type { Place } from '../../problem';
import { Problem } from '../../problem';
import { focusOf } from '../../transformation/inspection/focus';
import { summaryOf } from '../../transformation/inspection/format';
import type { StackFrame } from '../../transformation/inspection/frame';
import { globalsAt } from '../../transformation/inspection/globals';
import type { Alteration, Transformation } from '../../transformation/transformation';
import { transformationOf } from '../../transformation/transformation';
import { expandName, shortName } from '../../xpath/names';
import { globalNamed } from '../explain/supply';
import type { QuestionContext } from '../question';
import type { Bearing } from '../whole-run/bearing';
import { bearingOf, findBearing } from '../whole-run/bearing';
import { placeKey } from '../whole-run/passings';
import type { Detour } from '../whole-run/way-back';
import { wayBack, waypointsTo } from '../whole-run/way-back';
import { WholeRun } from '../whole-run/whole-run';
import type { BindingEdit } from './edit-binding';
import { editBindings } from './edit-binding';
import { ValueAsCode } from './value-as-code';

export const ASSIGNMENT = /^\s*\$([^\s=]+?)\s*:=(.*)$/s;

/** One change of a binding, with all that it takes to make it again. */
interface Change extends BindingEdit, Alteration {
  /** For a local one, the instruction that is passed once for each binding. */
  bearing?: Bearing;
}

/** A transformation with other values, and the place at which it takes up the user's stop. */
export interface ChangedRun {
  transformation: Transformation;
  moment: Moment;
  report: ChangeReport;
}

export interface ChangeReport {
  changes: Alteration[];
  /** Those that the run no longer comes to. */
  unreached: Alteration[];
  detour?: Detour;
}

/** Answers `:set $NAME := XPATH`. The value is computed at the stop, and takes the place of this one binding. */
export async function setBinding(argument: string, context: QuestionContext): Promise<ChangedRun> {
  const [, written, xpath = ''] = ASSIGNMENT.exec(argument) ?? [];
  if (!written || xpath.trim() === '') throw new Problem('Write :set $NAME := XPATH');
  const { frame, signal } = context;
  const { transformation, expressions } = frame.pause.debuggee;
  const { declaration, binder } = bindingNamed(written, frame);
  const value = await expressions.reference(xpath, frame);
  const shown = summaryOf(await frame.pause.describe(value, 200, signal), 200);
  const writer = new ValueAsCode(frame, binder && (await focusOf(binder))?.item);
  const code = await writer.of(value);

  const run = await WholeRun.of(transformation, signal);
  const change: Change = { name: `$${written}`, value: shown, place: declaration, code, usesFocus: writer.usesFocus };
  if (binder) {
    change.bearing = await bearingOf(binder, run.passings, nowIn(run, context));
    change.turn = await turnOf(change.bearing, run, signal);
    if (!change.turn) throw new Problem(`This binding of $${written} cannot be found in a further run`);
  }
  const isReplaced = ({ place, turn }: Change): boolean =>
    placeKey(place) === placeKey(declaration) && turn === change.turn;
  return rerun([...changesOf(transformation).filter((each) => !isReplaced(each)), change], context);
}

/** Answers `:unset [$NAME]`. */
export function unsetBindings(argument: string, context: QuestionContext): Promise<ChangedRun> {
  const changes = changesOf(context.frame.pause.debuggee.transformation);
  const kept = changes.filter(({ name }) => argument.trim() !== '' && name !== argument.trim());
  if (kept.length === changes.length) throw new Problem(`:set has not changed ${argument.trim() || 'anything'}`);
  return rerun(kept, context);
}

const changesOf = ({ altered }: Transformation): Change[] => (altered?.changes ?? []) as Change[];
const nowIn = ({ passings }: WholeRun, { moment }: QuestionContext): number =>
  moment ? passings.passingOf(moment) : -1;

/** The declaration of a name, and for a local one, its frame as it stood when that was bound. */
function bindingNamed(written: string, frame: StackFrame): { declaration: Place; binder?: StackFrame } {
  const { table } = frame.pause;
  const name = expandName(written, frame.context.namespaces);
  const binding = frame.shownLocals().get(name)?.binding;
  if (!binding) {
    const globals = globalsAt(table, frame.context);
    const global = globalNamed(name, frame);
    if (global?.isStatic) throw new Problem(`$${written} is static. Give it a value in "params", and restart`);
    if (global) return { declaration: global.place };
    const known = [...frame.shownLocals().keys(), ...globals.keys()].map((each) =>
      shortName(each, frame.context.namespaces),
    );
    const meant = nearMiss(written, known);
    throw new Problem(`There is no $${written} here${meant ? `. Did you mean $${meant}?` : ''}`, { code: 'XPST0008' });
  }
  if (binding.value.kind === 'unused')
    throw new Problem(`Nothing uses $${written}, so another value would change nothing`);
  const key = placeKey(binding.place);
  const scope = table.scopes.findIndex(({ bindings }) => bindings.includes(binding));
  const owner = table.probes.find(({ parts }) => parts.some((part) => placeKey(part) === key));
  const probe = table.probes.findIndex((each) =>
    owner
      ? each.scope === scope && each.kind !== 'site' && each.element !== 'xsl:on-completion'
      : each.element === 'xsl:variable' && placeKey(each.place) === key,
  );
  if (probe < 0)
    throw new Problem(`:set changes what xsl:variable or xsl:param has bound, and $${written} is not that here`);
  return { declaration: binding.place, binder: frame.at(probe) };
}

/** Which of its instruction's passings has this bearing, counted from 1. It is 0 if none has. */
async function turnOf(bearing: Bearing, run: WholeRun, signal: AbortSignal): Promise<number> {
  const passing = await run.survey(signal, (pauseAt) => findBearing(bearing, run, pauseAt));
  return run.passings.passingsAt(bearing.place).indexOf(passing ?? -1) + 1;
}

async function rerun(wanted: Change[], context: QuestionContext): Promise<ChangedRun> {
  const { frame, signal } = context;
  const { transformation: current } = frame.pause.debuggee;
  const base = current.altered?.base ?? current;
  const before = await WholeRun.of(current, signal);
  const waypoints = await waypointsTo(frame.pause, before.passings, nowIn(before, context));

  // A change can shift the count of a later one's bindings, so each is looked for again until none moves.
  let changes = wanted;
  for (let left = changes.length; ; left--) {
    const transformation = changes.length > 0 ? await alteredBy(changes, base) : base;
    try {
      const run = await WholeRun.of(transformation, signal);
      const found: Change[] = [];
      for (const change of changes) {
        const isSettled = !change.bearing || left === 0 || (changes.length === 1 && current === base);
        found.push(isSettled ? change : { ...change, turn: await turnOf(change.bearing as Bearing, run, signal) });
      }
      if (found.every(({ turn }, at) => turn === changes[at]?.turn)) {
        const { passing, detour } = await wayBack(waypoints, run, signal);
        const listed = (some: Change[]): Alteration[] => some.map(({ name, value, place }) => ({ name, value, place }));
        const report = {
          changes: listed(changes),
          unreached: listed(changes.filter(({ turn }) => turn === 0)),
          detour,
        };
        return { transformation, moment: run.passings.momentAt(passing), report };
      }
      changes = found;
    } catch (error) {
      if (transformation !== base) transformation.dispose();
      throw error;
    }
    transformation.dispose();
  }
}

async function alteredBy(changes: Change[], base: Transformation): Promise<Transformation> {
  const rebuilt = await base.rebuilt(
    async (compiler) =>
      compiler
        .build(await compiler.load())
        .addProbes()
        .foldProbes(),
    (compiler) => compiler.editing((draft) => editBindings(draft, changes)),
  );
  const lifetime = new AbortController();
  return transformationOf({
    ...rebuilt,
    altered: { base, changes },
    signal: AbortSignal.any([base.signal, lifetime.signal]),
    dispose: () => lifetime.abort(new Problem('The run has ended')),
    onOutcome: undefined,
    // The build has had neither the messages nor the error of this run.
    original: base.original && { ...base.original, showsMessage: () => true, confirm: async (problem) => problem },
  });
}
