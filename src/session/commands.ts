import { Problem } from '../problem';
import type { QuestionContext } from '../questions/question';

type Wording = typeof import('../wording');

/** A console command: a question that gives data, and the lines that say it. Both load when they are first used. */
interface Command<Data> {
  usage: string;
  help: string;
  ask(argument: string, context: QuestionContext): Promise<Data>;
  word(wording: Wording, data: Data, cwd: string, argument: string): string[];
}

const command = <Data>(row: Command<Data>): Command<unknown> => row;

const COMMANDS: Record<string, Command<unknown>> = {
  ':explain': command({
    usage: ':explain [XPATH]',
    help: "What each part gives, and why one is empty, false or failing. The default is this instruction's XPath.",
    ask: async (argument, context) => (await import('../questions/explain/explain.js')).explain(argument, context),
    word: (say, answers, cwd) => [answers.map((each) => say.wordExplanation(each, cwd).join('\n')).join('\n\n')],
  }),
  ':show': command({
    usage: ':show XPATH',
    help: 'The value in full, as markup.',
    ask: async (argument, context) => (await import('../questions/show.js')).show(argument, context),
    word: (_, markup) => [markup],
  }),
  ':output': command({
    usage: ':output [NAME]',
    help: 'The result as far as it is written, and the result documents so far. NAME picks one of those.',
    ask: async (_, context) => (await import('../questions/output/output.js')).outputSoFar(context),
    word: (say, soFar, _, argument) => [say.wordOutput(soFar, argument.trim())],
  }),
  ':why': command({
    usage: ':why [XPATH]',
    help: 'The rules that match a node, and why each wins or loses. Add mode=NAME for another mode.',
    ask: async (argument, context) => (await import('../questions/why/why.js')).why(argument, context),
    word: (say, choice, cwd) => say.wordRuleChoice(choice, cwd),
  }),
  ':origin': command({
    usage: ':origin TEXT',
    help: 'The instruction, stack and source node that write TEXT to the result.',
    ask: async (argument, context) => (await import('../questions/origin/answers.js')).origin(argument, context),
    word: (say, origins, cwd) => say.wordOrigins(origins, cwd),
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

export async function runCommand(
  input: string,
  inquire: (question: (context: QuestionContext) => Promise<unknown>) => Promise<unknown>,
  cwd: string,
): Promise<string> {
  const [, name = '', argument = ''] = /^\s*(\S+)\s?(.*)$/s.exec(input) ?? [];
  const row = COMMANDS[name];
  if (!row) throw new Problem(`There is no command ${name}.\n${helpText()}`);
  const data = await inquire((context) => row.ask(argument, context));
  return row.word(await import('../wording/index.js'), data, cwd, argument).join('\n');
}

function helpText(): string {
  return Object.values(COMMANDS)
    .map(({ usage, help }) => `${usage.padEnd(17)} ${help}`)
    .join('\n');
}
