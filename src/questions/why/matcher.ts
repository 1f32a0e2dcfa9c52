import type { ValueReference } from '../../engine/runtime/requests';
import { dbg } from '../../engine/runtime/vocabulary';
import { Problem } from '../../problem';
import type { StackFrame } from '../../transformation/inspection/frame';
import type { PatternStage } from './pattern-test';
import { type Rule, rulesOf } from './rules';

/** The variable that holds the item being matched, which is also what `current()` means in a pattern. */
const ITEM = dbg('current');
const CIRCULARITY = 'XTDE0640';

export interface Matches {
  /** The best alternative of each template that matches, from the strongest rule to the weakest. */
  matching: Rule[];
  /** The rules whose pattern raises an error, which an engine takes for "no match". */
  failing: Map<Rule, Problem>;
}

/**
 * Tests all patterns on one item. Rough tests, in one request per module, rule out most; the few rules that are left
 * are then tested exactly, one by one.
 */
export class Matcher {
  private hasDisturbed = false;
  /** Rough tests that raised an error. */
  private readonly doubtful = new Set<string>();

  constructor(
    private readonly item: ValueReference,
    private readonly frame: StackFrame,
    private readonly signal?: AbortSignal,
  ) {}

  async matches(isNode: boolean): Promise<Matches> {
    const { pause } = this.frame;
    const rules = rulesOf(pause.debuggee);
    const candidates = isNode ? await this.roughly(rules) : rules.filter((rule) => rule.matchesAnyItem);
    const matches: Matches = { matching: [], failing: new Map() };
    try {
      for (const rule of candidates) {
        if (matches.matching.some(({ template }) => template === rule.template)) continue;
        const answer = await this.exactly(rule);
        if (answer instanceof Problem) matches.failing.set(rule, answer);
        else if (answer) matches.matching.push(rule);
      }
    } finally {
      if (this.hasDisturbed) await pause.execution.renew();
    }
    return matches;
  }

  /** Those of some rules that name the item, each with the index of the first of its stages that fails. */
  async misses(rules: Rule[], most: number): Promise<{ count: number; misses: { rule: Rule; stage: number }[] }> {
    // A rule names a node by its last step, or, like a rule for a class, by the first predicate after a wildcard.
    const naming = ({ stages: [step, next] }: Rule): PatternStage | undefined =>
      step?.isNarrow ? step : next?.predicate && next.isNarrow && !next.counts ? next : undefined;
    const narrowed = rules.filter((rule) => naming(rule) && naming(rule) !== rule.stages.at(-1));
    const named = await this.roughly(narrowed, (rule) => `exists(${naming(rule)?.nodes})`);
    const { pause } = this.frame;
    const { onDemand, expressions } = pause.debuggee;
    const misses: { rule: Rule; stage: number }[] = [];
    for (const rule of named.slice(0, most)) {
      const { template, stages, pattern } = rule;
      const isHarmless = onDemand.isHarmless(expressions.reachOf(pattern, template.context), pause);
      const answers =
        isHarmless &&
        (await this.ask(
          stages.map(({ nodes }) => `exists(${nodes})`),
          template.context,
        ));
      misses.push({ rule, stage: Array.isArray(answers) ? answers.indexOf(false) : -1 });
    }
    return { count: named.length, misses };
  }

  private async roughly(rules: Rule[], testOf = (rule: Rule): string => rule.roughTest): Promise<Rule[]> {
    const byContext = new Map<number, Set<string>>();
    for (const rule of rules) {
      const { context } = rule.template;
      byContext.set(context, (byContext.get(context) ?? new Set<string>()).add(testOf(rule)));
    }
    for (const [context, tests] of byContext) byContext.set(context, new Set(await this.passing([...tests], context)));
    return rules.filter((rule) => byContext.get(rule.template.context)?.has(testOf(rule)));
  }

  /**
   * The tests that pass. XPath cannot catch an error, so a batch that raises one is halved and tried again. A single
   * test that raises one counts as passing, so that `exactly` reports the error.
   */
  private async passing(tests: string[], context: number): Promise<string[]> {
    const answers = await this.ask(tests, context);
    if (!(answers instanceof Problem)) return tests.filter((_, index) => answers[index]);
    if (tests.length === 1) {
      this.doubtful.add(tests[0] as string);
      return tests;
    }
    const half = tests.length >> 1;
    return [
      ...(await this.passing(tests.slice(0, half), context)),
      ...(await this.passing(tests.slice(half), context)),
    ];
  }

  private async exactly(rule: Rule): Promise<boolean | Problem> {
    const { exactTest, roughTest, errorTest, template } = rule;
    if (exactTest === roughTest && !this.doubtful.has(roughTest)) return true;
    const { pause } = this.frame;
    const { onDemand, expressions } = pause.debuggee;
    this.hasDisturbed ||= !onDemand.isHarmless(expressions.reachOf(rule.pattern, template.context), pause);
    const answers = await this.ask([exactTest], template.context);
    if (answers instanceof Problem) return answers;
    const error = answers[0] !== true && errorTest && (await this.ask([errorTest], template.context));
    return error instanceof Problem ? error : answers[0] === true;
  }

  private async ask(tests: string[], context: number): Promise<boolean[] | Problem> {
    const { pause } = this.frame;
    try {
      const text = `$${ITEM} ! [${tests.join(', ')}]`;
      const valueRef = await pause.debuggee.expressions.topLevel(text, context, this.frame, {
        [ITEM]: this.item,
      });
      return (await pause.ask('json', { valueRef }, this.signal)) as boolean[];
    } catch (error) {
      if (!(error instanceof Problem) || !error.code) throw error;
      if (error.code !== CIRCULARITY) return error;
      throw new Problem('Not available here, because a pattern needs the global variable that is being computed');
    }
  }
}
