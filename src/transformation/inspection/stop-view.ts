import type { Description, ValueReference } from '../../engine/runtime/requests';
import { type Place, Problem } from '../../problem';
import type { ModuleOutline } from '../../program/outline';
import { type SetUse, useOfSet } from './attribute-sets';
import type { Debuggees } from './debuggee';
import { isNode, listedSummaryOf, summaryOf, typeOf } from './format';
import { declarationName, type StackFrame } from './frame';
import { memberNames } from './members';
import type { NodePlaces } from './node-places';
import type { Pause } from './pause';
import { type ScopeEntry, scopeEntries } from './scopes';
import type { Frame, Page, Scope, Value, Variable } from './views';

export const LISTED_LENGTH = 1000;
const EVALUATED_LENGTH = 100_000;
/** A value with more members than this is offered in pages. */
const PAGE = 100;
const BATCH = 2000;
/** A deeper stack keeps its generated frames, as leaving them out means fetching all. */
const DEEPEST_SIFTED = 5000;

type Target =
  | { kind: 'frame'; frame: StackFrame }
  /** The frame at the bottom of a copy's stack, which names the transformation. */
  | { kind: 'original' }
  | { kind: 'scope'; frame: StackFrame; name: Scope['name'] }
  | { kind: 'value'; frame: StackFrame; valueRef: ValueReference; description: Description; expression?: string };

type ShownFrame = Omit<Frame, 'id'> & { target: Target };

/** Some frames that follow one another on the stack. */
interface Stretch {
  length: number;
  fetch(first: number, count: number): Promise<ShownFrame[]>;
}

/** What an editor sees of one stop. The ids that it gives out are valid only during that stop. */
export class StopView {
  private readonly targets = new Map<number, Target>();
  private readonly frameIds = new Map<number, number>();
  private use?: Promise<SetUse | undefined>;

  constructor(
    readonly pause: Pause,
    private readonly debuggees: Debuggees,
    private readonly places: NodePlaces,
    /** Gives ids that never repeat, so that an id from an earlier stop is known to be stale. */
    private readonly nextId: () => number,
  ) {}

  async stack({ start = 0, count }: Page = {}): Promise<{ frames: Frame[]; total: number }> {
    const end = count ? start + count : Number.POSITIVE_INFINITY;
    const frames: Frame[] = [];
    let total = 0;
    for (const { length, fetch } of await this.stretches()) {
      const first = Math.max(start - total, 0);
      const shown = await fetch(first, Math.max(Math.min(end - total, length) - first, 0));
      for (const [offset, { target, ...frame }] of shown.entries()) {
        const id = this.frameIds.get(total + first + offset) ?? this.register(target);
        this.frameIds.set(total + first + offset, id);
        frames.push({ id, ...frame });
      }
      total += length;
    }
    return { frames, total };
  }

  frame(id: number | undefined): StackFrame {
    if (id !== undefined && this.targets.get(id)?.kind === 'original') {
      throw new Problem('This frame only names the transformation. Choose one above it');
    }
    return id === undefined ? (this.pause.errorOrigin ?? this.pause.topFrame) : this.target(id, 'frame').frame;
  }

  scopes(frameId: number): Scope[] {
    if (this.targets.get(frameId)?.kind === 'original') return [];
    const frame = this.frame(frameId);
    return (['Context', 'Locals', 'Tunnel', 'Globals', 'Output'] as const).map((name) => ({
      name,
      reference: this.register({ kind: 'scope', frame, name }),
      expensive: name === 'Globals' || name === 'Output',
    }));
  }

  /** The `Output` scope is a question, which this view does not answer itself. */
  isOutput(reference: number): boolean {
    const target = this.targets.get(reference);
    return target?.kind === 'scope' && target.name === 'Output';
  }

  async variables(reference: number, page: Page & { filter?: 'indexed' | 'named' } = {}): Promise<Variable[]> {
    const target = this.target(reference, 'scope', 'value');
    const start = page.start ?? 0;
    const end = page.count ? start + page.count : Number.POSITIVE_INFINITY;
    const isPaged = target.kind === 'value' && (target.description.size ?? 0) > PAGE;
    if (page.filter === (isPaged ? 'named' : 'indexed') && (isPaged || target.kind === 'scope')) return [];
    if (target.kind === 'value') {
      if (isPaged) return this.members(target, start, end);
      return [...(await this.members(target, 0, PAGE)), ...blanksIn(target)].slice(start, end);
    }
    const variables: Variable[] = [];
    for (const entry of (await scopeEntries(target.name, target.frame)).slice(start, end)) {
      variables.push(await this.show(entry, target.frame));
    }
    return variables;
  }

  /** The variable or parameter that a row of a scope shows. Throws a `Problem` for any other row. */
  async variableIn(reference: number, name: string): Promise<{ frame: StackFrame; evaluateName: string }> {
    const target = this.target(reference, 'scope', 'value');
    if (target.kind === 'value' || !name.startsWith('$'))
      throw new Problem('Only a variable or a parameter can be given another value, and only as a whole');
    const { evaluateName } = (await scopeEntries(target.name, target.frame)).find((each) => each.name === name) ?? {};
    if (!evaluateName) throw new Problem(`This ${name} is not in scope here. Change it in a frame where it is`);
    return { frame: target.frame, evaluateName };
  }

  async evaluate(expression: string, frame: StackFrame, signal?: AbortSignal): Promise<Value> {
    const valueRef = await frame.pause.debuggee.expressions.reference(expression, frame);
    const description = await frame.pause.describe(valueRef, EVALUATED_LENGTH, signal);
    return this.value({ kind: 'value', frame, valueRef, description, expression: `(${expression})` }, EVALUATED_LENGTH);
  }

  locate(reference: number): Promise<Place> {
    const { valueRef, frame } = this.target(reference, 'value');
    return this.places.placeOf(valueRef, frame.pause);
  }

  /** Shows an entry of a scope with its value, or with the reason why it has none. */
  async show({ name, evaluateName, value }: ScopeEntry, frame: StackFrame): Promise<Variable> {
    let valueRef: ValueReference | string | undefined;
    try {
      valueRef = await value();
      if (typeof valueRef === 'string') return { name, text: valueRef, reference: 0 };
      const description = await frame.pause.describe(valueRef, LISTED_LENGTH);
      const target = { kind: 'value', frame, valueRef, description, expression: evaluateName } as const;
      return { name, evaluateName, ...this.value(target, LISTED_LENGTH) };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (typeof valueRef === 'object' && valueRef.kind === 'global' && error.code) {
        frame.pause.debuggee.onDemand.noteFailure(valueRef.index, frame.pause, error);
      }
      return { name, evaluateName, text: error.code ? `error: ${error.describe()}` : error.message, reference: 0 };
    }
  }

  /**
   * The stack from the top down: where an error arose, the run's own frames, those that led to an attribute set or to
   * a lazy value, and the one that names a copy.
   */
  private async stretches(): Promise<Stretch[]> {
    const { pause } = this;
    const { original, programs } = pause.debuggee.transformation;
    this.use ??= useOfSet(pause, this.debuggees);
    const use = await this.use;
    const own = use ? pause.ownFrameCount - pause.topFrame.index : (pause.forcedBy?.frames ?? pause.frameCount);
    const stretches = [listed(pause.errorOrigin ? [shownFrame(pause.errorOrigin)] : []), await framesOf(pause, own)];
    if (use) {
      const target = { kind: 'frame', frame: use.attribute } as const;
      stretches.push(listed(use.through.map((set) => ({ name: declarationName(set), place: set.place, target }))));
    }
    const user = (use ?? pause.forcedBy)?.user;
    if (user) stretches.push(await framesOf(user, user.frameCount));
    if (!original) return stretches;
    const { file, tags } = programs.main.outline.modules[0] as ModuleOutline;
    const place = { file, line: tags[0]?.[0] ?? 1, column: 1 };
    return [
      ...stretches,
      listed([
        {
          name: original.name + (original.caveat ? " (this copy differs from the build's run)" : ''),
          place,
          target: { kind: 'original' },
        },
      ]),
    ];
  }

  private async members(parent: Extract<Target, { kind: 'value' }>, start: number, end: number): Promise<Variable[]> {
    const { frame, valueRef, description, expression } = parent;
    const size = description.size ?? 0;
    const variables: Variable[] = [];
    // Members are fetched in batches, so that no single request runs into the time limit for evaluations.
    for (let first = start; first < Math.min(end, size); first += BATCH) {
      const count = Math.min(BATCH, end - first);
      const members = await frame.pause.ask('members', { valueRef, length: LISTED_LENGTH, start: first, count });
      const names = memberNames(description, members, first, size <= PAGE, frame.context);
      members.forEach(([member], offset) => {
        const evaluateName = expression && names[offset]?.select(expression);
        const at: ValueReference = { kind: 'member', of: valueRef, index: first + offset };
        const value = this.value(
          { kind: 'value', frame, valueRef: at, description: member, expression: evaluateName },
          LISTED_LENGTH,
        );
        variables.push({ name: names[offset]?.name as string, evaluateName, ...value });
      });
    }
    return variables;
  }

  private value(target: Extract<Target, { kind: 'value' }>, length: number): Value {
    const { description } = target;
    const size = description.size ?? 0;
    const id = size > 0 || description.isInFile ? this.register(target) : 0;
    return {
      text: length === LISTED_LENGTH ? listedSummaryOf(description, length) : summaryOf(description, length),
      type: typeOf(description),
      reference: size > 0 ? id : 0,
      indexedCount: size > PAGE ? size : undefined,
      locationReference: isNode(description) && description.isInFile ? id : undefined,
    };
  }

  private register(target: Target): number {
    const id = this.nextId();
    this.targets.set(id, target);
    return id;
  }

  private target<Kind extends Target['kind']>(id: number, ...kinds: Kind[]): Extract<Target, { kind: Kind }> {
    const target = this.targets.get(id);
    if (target && (kinds as string[]).includes(target.kind)) return target as Extract<Target, { kind: Kind }>;
    throw new Problem(
      `The ${kinds[0] === 'frame' ? 'frame' : 'reference'} ${id} is unknown, or ended when the run went on`,
    );
  }
}

function listed(frames: ShownFrame[]): Stretch {
  return { length: frames.length, fetch: async (first, count) => frames.slice(first, first + count) };
}

function shownFrame(frame: StackFrame): ShownFrame {
  const { element, place } = frame.probe;
  const end =
    element === 'XPath' && !frame.authorship.isHidden(place.file)
      ? { ...place, line: place.endLine, column: place.endColumn + 1 }
      : undefined;
  return { name: frame.name, briefName: frame.briefName, place: frame.place, end, target: { kind: 'frame', frame } };
}

async function framesOf(pause: Pause, length: number): Promise<Stretch> {
  const { authorship } = pause.topFrame;
  if (authorship.sources.length > 0 && length <= DEEPEST_SIFTED) {
    const frames = (await pause.frames(0, length)).filter(
      ({ probe }, index) => index === 0 || !authorship.isMachinery(probe.place),
    );
    const around = (frame: StackFrame): ShownFrame[] =>
      (authorship.shownFor(frame.probe.place)?.outer ?? []).map((outer) => ({
        ...outer,
        target: { kind: 'frame', frame },
      }));
    return listed(frames.flatMap((frame) => [shownFrame(frame), ...around(frame)]));
  }
  return {
    length,
    fetch: async (first, count) => (count > 0 ? (await pause.frames(first, count)).map(shownFrame) : []),
  };
}

/** The white space between elements is one row, as it would crowd them. It still counts in positions. */
function blanksIn({ description: { blanks }, expression }: Extract<Target, { kind: 'value' }>): Variable[] {
  if (!blanks) return [];
  const text = `${blanks} text ${blanks === 1 ? 'node' : 'nodes'} with only white space`;
  return [{ name: 'white space', text, evaluateName: expression && `${expression}/text()`, reference: 0 }];
}
