import { Engines } from '../launchers/engines';
import { packagePath } from '../package-path';
import { configurationProblem, messageOf, Problem } from '../problem';
import { parseCommandLine, readRunRequest, splitCommand } from './flags';
import { help } from './help';
import { printJson } from './json-lines';

/** Does what the arguments say, and ends the process with its status. */
export async function runCommandLine(args: string[]): Promise<never> {
  // A reader that leaves early, such as `head`, is no failure of ours.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  // A script must get JSON for a wrong flag too, so this does not wait for the flags to be read.
  const printsJson = splitCommand(args).own.includes('--json');
  const status = await dispatch(args).catch((error: unknown) => {
    const problem = error instanceof Problem ? error : undefined;
    const text = problem?.describe(process.cwd());
    if (printsJson)
      printJson({ type: 'error', text: text ?? messageOf(error), code: problem?.code, ...problem?.place });
    else console.error(text ?? error);
    return problem?.blame === 'configuration' ? 2 : 1;
  });
  if (printsJson) printJson({ type: 'exit', status });
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(status);
}

async function dispatch(args: string[]): Promise<number> {
  const { own, command: build } = splitCommand(args);
  const { values: flags, positionals } = parseCommandLine(own);
  const [command, ...files] = positionals;
  if (flags.help || flags.version) {
    process.stdout.write(flags.help ? help : `${require(packagePath('package.json')).version}\n`);
    return 0;
  }
  if (flags.json && command !== 'run') throw configurationProblem('--json goes only with the command "run".');
  if (command === 'diff') return (require('./diff') as typeof import('./diff')).diffCommand(flags, files);
  if (command !== 'run' && command !== 'debug') {
    const trouble = command === undefined ? 'These flags need the command "run".' : `Unknown command "${command}".`;
    throw configurationProblem(`${trouble} Try xslt-dap run STYLESHEET [XML], or xslt-dap --help.`);
  }
  const request = readRunRequest(flags, files, build);
  if (command === 'debug' && request.readsInput) {
    throw configurationProblem('debug reads its commands from standard input, so the source must be a file.');
  }
  const engines = new Engines();
  // Start the engine's thread now, so that it gets ready while this thread loads the debugger.
  engines.prepareFor(request.config);
  return (require('./run') as typeof import('./run')).run(command, request, engines).finally(() => engines.dispose());
}
