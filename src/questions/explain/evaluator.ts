import type { Description, ValueReference } from '../../engine/runtime/requests';
import { dbg } from '../../engine/runtime/vocabulary';
import { isXPathError, type Problem, unlessProblem } from '../../problem';
import { innerSummary, isNode } from '../../transformation/inspection/format';
import type { StackFrame } from '../../transformation/inspection/frame';
import { runtimeCode } from '../../transformation/inspection/runtime-client';
import { pathOf } from '../../transformation/inspection/scopes';
import type { QuestionContext } from '../question';
import { type Clause, type Lifted, liftedText } from './parts';

/** What XPath gives: its number of items and the first few, or else its error. */
export type Evaluation =
  { count: number; first: Description[]; error?: undefined } | { count?: undefined; error: Problem };

/** What an expression gets beside its frame, which may be that of code that is not running. */
export interface Setting {
  given: Record<string, ValueReference>;
  /** For each variable among those, what finds the reason for its value. */
  causes?: Record<string, () => Promise<string | undefined>>;
  /** The context item, in place of the frame's. */
  focus?: ValueReference;
  /** How many declarations lie between this expression and the one that the user has asked about. */
  hops: number;
  /** Set for the test of an assertion, which is taken to be right, and its input to be wrong. */
  blamesInput?: boolean;
}

/** The variable for `Setting.focus`. It is also what `current()` gives. */
const FOCUS = dbg('current');

/** Evaluates the parts of an expression at a stop, each once. */
export class Evaluator {
  private readonly references = new Map<string, Promise<ValueReference>>();
  private readonly outcomes = new Map<string, Promise<Evaluation>>();

  /** With `isUnasked`, nothing runs that could even shift a generated id. Extension functions and passes never run. */
  constructor(
    readonly context: Pick<QuestionContext, 'frame' | 'log' | 'signal'>,
    private readonly isUnasked: boolean,
    readonly setting: Setting = { given: {}, hops: 0 },
  ) {}

  /** An evaluator for an expression that this one's has led to, elsewhere in the stylesheet. */
  elsewhere(frame: StackFrame, setting: Partial<Setting> = {}): Evaluator {
    const hops = this.setting.hops + 1;
    return new Evaluator({ ...this.context, frame }, this.isUnasked, {
      given: {},
      hops,
      blamesInput: this.setting.blamesInput,
      ...setting,
    });
  }

  /** Throws a `Problem` for what is not an error of the expression, such as a value that is not available. */
  outcome(lifted: Lifted): Promise<Evaluation> {
    const text = liftedText(lifted);
    const outcome = this.outcomes.get(text) ?? this.describe(lifted);
    this.outcomes.set(text, outcome);
    return outcome;
  }

  /** The number of items, which is 0 for an error too. */
  async count(text: string, clauses: Clause[]): Promise<number> {
    return (await this.outcome({ text, clauses })).count ?? 0;
  }

  /** How often the whole evaluates what stands inside these clauses. */
  async rounds(clauses: Clause[]): Promise<number> {
    return clauses.length === 0 ? 1 : this.count('1', clauses);
  }

  /** Whether the value is the boolean false, in each of its first rounds. */
  async isFalse(lifted: Lifted): Promise<boolean> {
    const outcome = await this.outcome(lifted);
    const isBoolean = !outcome.error && outcome.count > 0 && outcome.first.every(({ kind }) => kind === 'xs:boolean');
    return isBoolean && !(await this.isEverTrue(lifted));
  }

  async isEverTrue({ text, clauses }: Lifted): Promise<boolean> {
    return (await this.count(`if (${text}) then 1 else ()`, clauses)) > 0;
  }

  /** The different names, as `Q{uri}local`, or string values. There are none for an error. */
  async distinct(what: 'names' | 'values', lifted: Lifted): Promise<string[]> {
    try {
      const valueRef: ValueReference = {
        kind: 'computed',
        code: runtimeCode('distinct'),
        arguments: [await this.reference(lifted), { kind: 'strings', values: [what] }],
      };
      return (await this.context.frame.pause.ask('json', { valueRef }, this.context.signal)) as string[];
    } catch (error) {
      if (isXPathError(error)) return [];
      throw error;
    }
  }

  /** The first item in words: a node by its path and its line, and anything else by its value. */
  async firstItem(lifted: Lifted, withValue: boolean): Promise<string> {
    const { frame, log } = this.context;
    const outcome = await this.outcome(lifted);
    const [item] = outcome.error ? [] : outcome.first;
    if (!item) return '()';
    if (!isNode(item)) return innerSummary(item);
    const whole = await this.reference(lifted);
    const node: ValueReference = outcome.count === 1 ? whole : { kind: 'member', of: whole, index: 0 };
    const place = item.isInFile
      ? await frame.pause.debuggee.transformation.nodePlaces.placeOf(node, frame.pause).catch(unlessProblem)
      : undefined;
    const where = `${await pathOf(node, frame)}${place ? ` (${log.where(place)})` : ''}`;
    return withValue ? `${innerSummary(item)} at ${where}` : where;
  }

  private async describe(lifted: Lifted): Promise<Evaluation> {
    try {
      const value = await this.context.frame.pause.describe(await this.reference(lifted), 60, this.context.signal);
      if (value.kind !== 'sequence') return { count: 1, first: [value] };
      return { count: value.size ?? 0, first: (value.first ?? []).map(([item]) => item) };
    } catch (error) {
      if (isXPathError(error)) return { error };
      throw error;
    }
  }

  reference(lifted: Lifted): Promise<ValueReference> {
    const { frame } = this.context;
    const { expressions } = frame.pause.debuggee;
    const { focus, given: variables } = this.setting;
    const text = `${focus ? `$${FOCUS} ! ` : ''}${liftedText(lifted)}`;
    const given = focus ? { ...variables, [FOCUS]: focus } : variables;
    const reference =
      this.references.get(text) ??
      (this.isUnasked ? expressions.harmless(text, frame, given) : expressions.again(text, frame, given));
    this.references.set(text, reference);
    return reference;
  }
}
