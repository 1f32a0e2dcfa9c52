import type { Moment } from '../engine/engine';
import { displayPlace, Problem } from '../problem';
import type { ComparedRun } from '../questions/diff/diff';
import type { QuestionContext, Rows } from '../questions/question';
import { LEADING_PLACE } from '../questions/question';
import type { ChangedRun, ChangeReport } from '../questions/set/set';
import type { StackFrame } from '../transformation/inspection/frame';
import type { Transformation } from '../transformation/transformation';
import type { Evaluated } from './api';
import type { Launch } from './launch';

type Wording = typeof import('../wording');

/** What a command can do beside asking about its stop. A move takes effect once the command has been answered. */
export interface CommandContext extends QuestionContext {
  /** Those of the last answer that had numbered rows. */
  rows?: Rows;
  /** Compares this run with the one before the last restart or change of a value. */
  runs: { earlier?: ComparedRun; current: ComparedRun };
  /** Leaves the stop for a moment of this run, or of a changed one that takes its place. */
  moveTo(moment: Moment, transformation?: Transformation): void;
}

/** A console command: a question that gives data, and the lines that say it. Both load when they are first used. */
interface Command<Data> {
  usage: string;
  help: string;
  /** The XPath in its argument, if that is not all of it. Only there can a call of an extension function run. */
  xpathIn?(argument: string): string | undefined;
  ask(argument: string, context: CommandContext): Promise<Data>;
  /** Set if the data has its places as the user sees them already. */
  hasOwnPlaces?: boolean;
  word(wording: Wording, data: Data, cwd: string, argument: string): string[];
}

const command = <Data>(row: Command<Data>): Command<unknown> => row;

const COMMANDS: Record<string, Command<unknown>> = {
  ':origin': command({
    usage: ':origin TEXT',
    help: 'The instruction, stack and source node that write TEXT to the result, or make it in vain.',
    ask: async (argument, context) => (await import('../questions/origin/answers.js')).origin(argument, context),
    word: (say, origins, cwd) => say.wordOrigins(origins, cwd),
  }),
  ':result': command({
    usage: ':result XPATH',
    help: 'The nodes of the finished result that XPATH selects, each with its origin.',
    ask: async (argument, context) =>
      (await import('../questions/origin/result-query.js')).selectInResult(argument, context),
    word: (say, selection, cwd) => say.wordSelection(selection, cwd),
  }),
  ':follow': command({
    usage: ':follow [XPATH]',
    help: 'What becomes of a node: who takes it, and where it is written or lost. It also takes FILE:LINE.',
    ask: async (argument, context) => (await import('../questions/follow/follow.js')).follow(argument, context),
    word: (say, fate, cwd) => say.wordFate(fate, cwd),
  }),
  ':why': command({
    usage: ':why [XPATH]',
    help: 'The rules for a node, and why each wins, loses or does not match. Add mode=NAME for another mode.',
    ask: async (argument, context) => (await import('../questions/why/why.js')).why(argument, context),
    word: (say, choice, cwd) => say.wordRuleChoice(choice, cwd),
  }),
  ':explain': command({
    usage: ':explain [XPATH]',
    help: "What each part gives, and why one is empty, false or failing. The default is this instruction's XPath.",
    ask: async (argument, context) => (await import('../questions/explain/explain.js')).explain(argument, context),
    word: (say, answers, cwd) => [answers.map((each) => say.wordExplanation(each, cwd).join('\n')).join('\n\n')],
  }),
  ':hits': command({
    usage: ':hits FILE:LINE [XPATH]',
    help: 'Each time that the whole run passes a line, with the context item and the value of XPATH.',
    xpathIn: (argument) => LEADING_PLACE.exec(argument)?.[2],
    ask: async (argument, context) => (await import('../questions/hits.js')).hits(argument, context),
    word: (say, table, cwd) => say.wordHits(table, cwd),
  }),
  ':more': command({
    usage: ':more [N]',
    help: 'The next rows of that table, or those from row N.',
    async ask(argument, context) {
      if (!context.rows?.page) throw new Problem('The last answer is no table with further rows');
      return context.rows.page(argument.trim() ? rowNumber(argument, context.rows, ':more') : undefined, context);
    },
    word: (say, table, cwd) => say.wordHits(table, cwd),
  }),
  ':goto': command({
    usage: ':goto N',
    help: 'Go, forward or back, to row N of the last answer with numbered rows.',
    async ask(argument, { rows, signal, moveTo, frame }) {
      if (!rows) throw new Problem('No answer has had numbered rows yet. Ask :hits FILE:LINE first');
      const row = rowNumber(argument, rows, ':goto');
      const moment = await rows.momentOf(row, signal);
      moveTo(moment);
      return { row, place: frame.pause.debuggee.transformation.programs.probe(moment.probe).place };
    },
    word: (_, { row, place }, cwd) => [`Row ${row} is at ${displayPlace(place, cwd)}.`],
  }),
  ':set': command({
    usage: ':set [$NAME := XPATH]',
    help: 'Try another value for this binding, and come back to this stop. Alone, it lists such changes.',
    xpathIn: (argument) => argument.slice(argument.indexOf(':=') + 2),
    async ask(argument, context): Promise<ChangeReport> {
      if (argument.trim() !== '')
        return takeUp(await (await import('../questions/set/set.js')).setBinding(argument, context), context);
      const changes = context.frame.pause.debuggee.transformation.altered?.changes ?? [];
      return { changes: changes.map(({ name, value, place }) => ({ name, value, place })), unreached: [] };
    },
    word: (say, report, cwd) => say.wordChangeReport(report, cwd),
  }),
  ':unset': command({
    usage: ':unset [$NAME]',
    help: 'Drop the changes of :set, or those of one name.',
    ask: async (argument, context) =>
      takeUp(await (await import('../questions/set/set.js')).unsetBindings(argument, context), context),
    word: (say, report, cwd) => say.wordChangeReport(report, cwd),
  }),
  ':diff': command({
    usage: ':diff',
    help: 'How the result differs from that before the last restart or :set, who wrote that, and where the runs part.',
    hasOwnPlaces: true,
    async ask(_, { runs: { earlier, current }, signal, offerRows }) {
      if (!earlier)
        throw new Problem('There is no earlier run to compare with. Edit a file and restart, or try a value with :set');
      const [before, now] = [earlier, current].map(({ transformation }) => transformation.original?.name);
      if (before !== now && before && now)
        throw new Problem(`The earlier run is ${before}, and this is ${now}. Ask at a stop in that one`);
      return (await import('../questions/diff/diff.js')).diffRuns(earlier, current, signal, offerRows);
    },
    word: (say, diff, cwd) => say.wordDiff(diff, cwd),
  }),
  ':output': command({
    usage: ':output [NAME]',
    help: 'The result, the result documents and the variables as far as they are built. NAME picks a result.',
    ask: async (_, context) => (await import('../questions/output/output.js')).outputSoFar(context),
    word: (say, soFar, cwd, argument) => [say.wordOutput(soFar, argument.trim(), cwd)],
  }),
  ':show': command({
    usage: ':show XPATH',
    help: 'The value in full, as markup.',
    ask: async (argument, context) => (await import('../questions/show.js')).show(argument, context),
    word: (_, markup) => [markup],
  }),
  ':profile': command({
    usage: ':profile',
    help: 'The costliest templates and functions so far.',
    ask: async (_, context) => (await import('../questions/profile/costs.js')).profile(context),
    word: (say, costs, cwd) => say.wordCosts(costs, cwd),
  }),
  ':help': {
    usage: ':help',
    help: 'This list. Anything else is evaluated as XPath.',
    ask: async () => helpText(),
    word: (_, text) => [String(text)],
  },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

/** Whether console input is a command. No XPath starts with a colon, so the two cannot be confused. */
export function isCommand(input: string): boolean {
  return input.trimStart().startsWith(':');
}

/** Answers a command at the launch's stop. */
export async function runCommand(
  input: string,
  launch: Launch,
  frame: StackFrame,
  signal?: AbortSignal,
): Promise<Evaluated> {
  const [, name = '', argument = ''] = /^\s*(\S+)\s?(.*)$/s.exec(input) ?? [];
  const row = COMMANDS[name];
  if (!row) throw new Problem(`There is no command ${name}.\n${helpText()}`);
  const { stop, config } = launch;
  const wording = await import('../wording/index.js');
  let move: Parameters<CommandContext['moveTo']> | undefined;
  const moveTo = (...target: NonNullable<typeof move>): void => {
    move = target;
  };
  const ask = (context: QuestionContext): Promise<unknown> =>
    row.ask(argument, { ...context, rows: launch.rows, runs: launch.runs, moveTo });
  const typed = row.xpathIn ? (row.xpathIn(argument) ?? '') : argument;
  const data = await launch.typed.during(typed, () => launch.inquire(ask, frame, signal, row.hasOwnPlaces));
  const text = row.word(wording, data, config.cwd, argument).join('\n');
  if (move && launch.stop !== stop) throw new Problem('The run has moved on');
  if (move) launch.moveTo(...move);
  return { text, data, hasMoved: move !== undefined, reference: 0 };
}

function rowNumber(argument: string, { count }: Rows, name: string): number {
  const row = /^\s*\d+\s*$/.test(argument) ? Number(argument) : 0;
  if (row >= 1 && row <= count) return row;
  throw new Problem(
    count === 0 ? 'The last answer has no rows' : `${name} takes the number of a row, from 1 to ${count}`,
  );
}

function takeUp({ transformation, moment, report }: ChangedRun, { moveTo }: CommandContext): ChangeReport {
  moveTo(moment, transformation);
  return report;
}

function helpText(): string {
  return Object.values(COMMANDS)
    .map(({ usage, help }) => `${usage.padEnd(28)} ${help}`)
    .join('\n');
}
