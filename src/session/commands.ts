import { Problem } from '../problem';
import type { QuestionContext } from '../questions/question';

interface Command {
  usage: string;
  help: string;
  run(argument: string, context: QuestionContext): Promise<string>;
}

const COMMANDS: Record<string, Command> = {
  ':explain': {
    usage: ':explain [XPATH]',
    help: "What each part gives, and why one is empty, false or failing. The default is this instruction's XPath.",
    run: async (argument, context) => (await import('../questions/explain/explain.js')).explain(argument, context),
  },
  ':show': {
    usage: ':show XPATH',
    help: 'The value in full, as markup.',
    run: async (argument, context) => (await import('../questions/show.js')).show(argument, context),
  },
  ':output': {
    usage: ':output [NAME]',
    help: 'The result as far as it is written, and the result documents so far. NAME picks one of those.',
    run: async (argument, context) => (await import('../questions/output/output.js')).output(argument, context),
  },
  ':why': {
    usage: ':why [XPATH]',
    help: 'The rules that match a node, and why each wins or loses. Add mode=NAME for another mode.',
    run: async (argument, context) => (await import('../questions/why/why.js')).why(argument, context),
  },
  ':origin': {
    usage: ':origin TEXT',
    help: 'The instruction, stack and source node that write TEXT to the result.',
    run: async (argument, context) => (await import('../questions/origin/answers.js')).origin(argument, context),
  },
  ':profile': {
    usage: ':profile',
    help: 'The costliest templates and functions so far.',
    run: async (_, context) => (await import('../questions/profile/costs.js')).profile(context),
  },
  ':help': { usage: ':help', help: 'This list. Anything else is evaluated as XPath.', run: async () => helpText() },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

/** Whether console input is a command. No XPath starts with a colon, so the two cannot be confused. */
export function isCommand(input: string): boolean {
  return input.trimStart().startsWith(':');
}

export async function runCommand(input: string, context: QuestionContext): Promise<string> {
  const [, name = '', argument = ''] = /^\s*(\S+)\s?(.*)$/s.exec(input) ?? [];
  const command = COMMANDS[name];
  if (!command) throw new Problem(`There is no command ${name}.\n${helpText()}`);
  return command.run(argument, context);
}

function helpText(): string {
  return Object.values(COMMANDS)
    .map(({ usage, help }) => `${usage.padEnd(17)} ${help}`)
    .join('\n');
}
