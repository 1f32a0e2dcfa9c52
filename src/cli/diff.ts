import type { LaunchConfig } from '../launch/config';
import { Engines } from '../launchers/engines';
import { configurationProblem, displayPath } from '../problem';
import { diffRecordings } from '../session/diff-recordings';
import { wordDiff } from '../wording/diff';
import type { CommandLine } from './flags';
import { readRunRequest } from './flags';

/** The exit status of a command that has ended well, and found something. */
const FOUND = 3;

/** The command `diff`: prints how two recordings differ. Resolves to the exit status. */
export async function diffCommand(flags: CommandLine['values'], files: string[]): Promise<number> {
  if (files.length !== 2) throw configurationProblem('diff takes two recordings: xslt-dap diff A.xsltrec B.xsltrec.');
  const configs = files.map((replay) => readRunRequest({ ...flags, replay }, []).config) as [
    LaunchConfig,
    LaunchConfig,
  ];
  const cwd = process.cwd();
  const engines = new Engines();
  const blocks: { name: string; lines: string[] }[] = [];
  let status = 0;
  try {
    for await (const { name, diff, only = '' } of diffRecordings(configs, engines, (message) =>
      console.error(`Warning: ${message}`),
    )) {
      if (!diff || diff.count > 0 || diff.errors[0] !== diff.errors[1]) status = FOUND;
      blocks.push({
        name,
        lines: diff ? wordDiff(diff, cwd) : [`Only ${displayPath(only, cwd)} has this transformation.`],
      });
    }
  } finally {
    await engines.dispose();
  }
  const text = blocks.map(({ name, lines }) => [`${name}:`, ...lines].join('\n')).join('\n\n');
  process.stdout.write(`${text || 'No differences.'}\n`);
  return status;
}
