import { expect, test } from 'vitest';
import { executable, startProcess } from '../support/executable';
import { neverEnding } from '../support/processes';
import { Project } from '../support/project';

/** Runs its arguments in a pseudo-terminal, whose keyboard and screen are its own input and output. */
const IN_TERMINAL = 'import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))';
const [UP, TAB, CTRL_C] = ['\x1b[A', '\t', '\x03'];

test('in a terminal, the prompt has completion and history, and Ctrl-C drops a line or pauses', async () => {
  const main = neverEnding.replace('<xsl:template', '<xsl:param name="quantity" select="21"/>$&');
  const project = Project.create({ 'main.xsl': main, 'in.xml': '<r/>' });
  const command = [process.execPath, executable, 'debug', 'main.xsl', 'in.xml'];
  const { child, finished } = startProcess('python3', ['-c', IN_TERMINAL, ...command], {
    cwd: project.folder,
    env: { TERM: 'xterm' },
  });
  let screen = '';
  child.stdout.on('data', (chunk) => {
    screen += chunk;
  });
  const type = async (keys: string, answer: RegExp) => {
    screen = '';
    child.stdin.write(keys);
    await expect.poll(() => screen, { timeout: 60_000 }).toMatch(answer);
  };
  await type('', /Stopped at main.xsl.*\(xslt\) /s);
  await type('2 * $qua', /\$qua/);
  await type(TAB, /ntity/);
  await type('\r', /42 .*\(xslt\) /s);
  await type(`half a line${CTRL_C}`, /:quit ends the run.*\(xslt\) /s);
  await type(`${UP}\r`, /42 .*\(xslt\) /s);
  await type(':cont', /:cont/);
  await type(TAB, /inue/);
  await type('\r', /begun/);
  await type(CTRL_C, /Stopped at .*\(pause\).*\(xslt\) /s);
  child.stdin.write(':quit\r');
  expect((await finished).status).toBe(0);
});
